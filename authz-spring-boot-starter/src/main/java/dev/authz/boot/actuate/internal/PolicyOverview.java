package dev.authz.boot.actuate.internal;

import dev.authz.boot.policy.internal.CoveredRoute;
import dev.authz.boot.policy.internal.ObservedMode;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.ReviewedPolicy;
import dev.authz.boot.source.internal.Candidate;
import dev.authz.boot.source.internal.LiveRules;
import dev.authz.boot.source.internal.PolledSource;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.vote.AccessDecisionVoter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** The rules in force, the findings and the endpoints. */
record PolicyOverview(PolicyInForce rules, LiveRules live, Candidate candidate) {
    Map<String, Object> describe() {
        ReviewedPolicy loaded = rules.reviewed();
        Policy policy = loaded.policy();
        Engine engine = policy.engine();
        String strategy =
                engine.hasOwnManager() ? "custom" : engine.voting().strategy().toString();
        return Json.object(
                "strategy", strategy,
                "version", policy.rules().version().orElse(null),
                "sources", live.watched().map(PolicyOverview::source).toList(),
                "voters", Json.array(engine.ownVoters(), AccessDecisionVoter::getName),
                "rules", Json.array(policy.rules().listed(), PolicyOverview::rule),
                "findings", Json.array(policy.findings(), PolicyOverview::finding),
                "endpoints", Json.array(loaded.endpoints(), PolicyOverview::endpoint),
                "observing", rules.mode() instanceof ObservedMode,
                "candidate", candidate.name().orElse(null));
    }

    private static Map<String, Object> source(PolledSource polled) {
        Optional<PolledSource.Fault> fault = polled.fault();
        return Json.object(
                "name", polled.name,
                "version", polled.version().orElse(null),
                "fault", fault.map(PolledSource.Fault::message).orElse(null),
                "faultySince", fault.map(present -> present.since().toString()).orElse(null));
    }

    private static Map<String, Object> rule(CompiledRule rule) {
        RuleDraft draft = rule.draft();
        List<Located> written = new ArrayList<>(draft.paths());
        Optional.ofNullable(draft.shorthand()).ifPresent(by -> written.addAll(by.names()));
        Optional.ofNullable(draft.access()).ifPresent(written::add);
        written.addAll(draft.attributes());
        return Json.object(
                "number", rule.number(),
                "name", draft.name(),
                "place", draft.place(),
                "paths", Json.array(draft.paths(), Located::text),
                "methods", rule.methodNames(),
                "by", draft.shorthand() == null ? null : draft.shorthand().text(),
                "off", draft.off(),
                "access", draft.access() == null ? null : draft.access().text(),
                "attributes", Json.array(draft.attributes(), Located::text),
                "strategy", Objects.toString(draft.strategy(), null),
                "places", written.stream().map(Located::place).distinct().toList());
    }

    private static Map<String, Object> finding(Finding finding) {
        return Json.object(
                "severity", finding.severity().name().toLowerCase(Locale.ROOT),
                "place", finding.place(),
                "text", finding.text(),
                "message", finding.message());
    }

    static Map<String, Object> endpoint(CoveredRoute endpoint) {
        return Json.object(
                "path", endpoint.route().pattern().text(),
                "methods", endpoint.route().methods(),
                "handler", endpoint.route().handler(),
                "rules", endpoint.rules().map(Json::requirement).toList(),
                "annotations", Json.array(endpoint.annotations(), Json::requirement));
    }
}
