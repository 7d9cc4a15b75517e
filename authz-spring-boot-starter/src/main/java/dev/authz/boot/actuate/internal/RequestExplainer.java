package dev.authz.boot.actuate.internal;

import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Ballot;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Strategy;
import dev.authz.core.web.WebInvocation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The answer of the real engine for one imagined request. */
record RequestExplainer(RequestSimulator simulator) {
    Map<String, Object> explain(Decision decision, Authentication caller, boolean compare) {
        Map<String, Object> answer = Json.object(
                "granted", decision.isGranted(),
                "rule", decision.getRequirement().map(Json::requirement).orElse(null));
        answer.putAll(count(decision));
        answer.put("caller", Json.object("name", caller.getName(), "authorities", caller.getAuthorities()));
        answer.put("version", decision.getRulesVersion().orElse(null));
        answer.put("annotations", annotations(decision, caller));
        if (compare) {
            Map<String, Object> strategies = new LinkedHashMap<>();
            for (Strategy strategy : Strategy.values()) {
                strategies.put(strategy.toString(), count(simulator.recount(decision, strategy)));
            }
            answer.put("strategies", strategies);
        }
        return answer;
    }

    private static Map<String, Object> count(Decision decision) {
        return Json.object(
                "granted", decision.isGranted(),
                "strategy", decision.getStrategy().map(Strategy::toString).orElse(null),
                "votes", Json.array(decision.getVotes(), RequestExplainer::ballot),
                "reason", decision.explain());
    }

    private static Map<String, Object> ballot(Ballot ballot) {
        String vote = ballot.vote() == null ? "not asked" : ballot.vote().name().toLowerCase(Locale.ROOT);
        return Json.object(
                "voter", ballot.voter(),
                "vote", vote,
                "shown", Json.array(ballot.shown(), ConfigAttribute::getAttribute),
                "reason", ballot.reason());
    }

    /** What the handler's own annotations would add, as far as that can be told without its arguments. */
    private List<Map<String, Object>> annotations(Decision decision, Authentication caller) {
        WebInvocation request = (WebInvocation) decision.getInvocation();
        Engine engine = simulator.rules().current().engine();
        boolean raised =
                decision.getRequirement().filter(engine::involvesPipeline).isPresent();
        return simulator.rules().reviewed().handlersOf(request.getMethod(), request.getPath()).stream()
                .flatMap(endpoint -> endpoint.annotations().stream())
                .map(annotation -> {
                    Map<String, Object> described = Json.requirement(annotation);
                    Truth passes = raised ? Truth.UNKNOWN : engine.foresee(annotation, caller);
                    described.put(
                            "outcome", passes == Truth.TRUE ? "granted" : passes == Truth.FALSE ? "denied" : "depends");
                    return described;
                })
                .toList();
    }
}
