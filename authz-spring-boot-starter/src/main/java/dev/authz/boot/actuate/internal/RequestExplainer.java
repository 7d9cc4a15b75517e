package dev.authz.boot.actuate.internal;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Strategy;
import dev.authz.core.web.WebInvocation;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The answer of the real engine for one imagined request. */
record RequestExplainer(PolicyInForce rules, RequestSimulator simulator) {
    Map<String, Object> run(
            String method, String target, Authentication caller, String remoteAddress, boolean compare) {
        Decision decision = simulator.decide(method, target, caller, remoteAddress);
        Map<String, Object> answer = Json.object(
                "granted",
                decision.isGranted(),
                "rule",
                decision.getRequirement().map(Json::requirement).orElse(null));
        answer.putAll(count(decision));
        answer.put("caller", Json.object("name", caller.getName(), "authorities", caller.getAuthorities()));
        answer.put("version", decision.getRulesVersion().orElse(null));
        answer.put("annotations", annotations(decision, caller));
        if (compare) {
            Map<String, Object> strategies = new LinkedHashMap<>();
            Arrays.stream(Strategy.values())
                    .forEach(strategy ->
                            strategies.put(strategy.toString(), count(simulator.recount(decision, strategy))));
            answer.put("strategies", strategies);
        }
        return answer;
    }

    private static Map<String, Object> count(Decision decision) {
        return Json.object(
                "granted", decision.isGranted(),
                "strategy", decision.getStrategy().map(Strategy::toString).orElse(null),
                "votes",
                        decision.getVotes().stream()
                                .map(ballot -> Json.object(
                                        "voter", ballot.voter(),
                                        "vote",
                                                ballot.vote() == null
                                                        ? "not asked"
                                                        : ballot.vote().name().toLowerCase(Locale.ROOT),
                                        "shown", Json.texts(ballot.shown()),
                                        "reason", ballot.reason()))
                                .toList(),
                "reason", decision.explain());
    }

    /** What the handler's own annotations would add, as far as that can be told without its arguments. */
    private List<Map<String, Object>> annotations(Decision decision, Authentication caller) {
        WebInvocation request = (WebInvocation) decision.getInvocation();
        Engine engine = rules.current().engine();
        boolean raised =
                decision.getRequirement().filter(engine::involvesPipeline).isPresent();
        return rules.reviewed().handlersOf(request.getMethod(), request.getPath()).stream()
                .flatMap(endpoint -> endpoint.annotations().stream())
                .map(annotation -> {
                    Map<String, Object> described = Json.requirement(annotation);
                    described.put("outcome", Json.outcome(raised ? Truth.UNKNOWN : engine.foresee(annotation, caller)));
                    return described;
                })
                .toList();
    }
}
