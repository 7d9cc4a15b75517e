package dev.authz.boot.actuate.internal;

import dev.authz.boot.policy.internal.CoveredRoute;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.ReviewedPolicy;
import dev.authz.boot.source.internal.LiveRules;
import dev.authz.boot.source.internal.PolledSource;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.vote.AccessDecisionVoter;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules in force, the findings and the endpoints. */
record PolicyOverview(PolicyInForce rules, LiveRules live) {
    Map<String, Object> describe() {
        ReviewedPolicy loaded = rules.reviewed();
        Policy policy = loaded.policy();
        Engine engine = policy.engine();
        return Json.object(
                "strategy",
                        engine.hasOwnManager()
                                ? "custom"
                                : engine.voting().strategy().toString(),
                "version", policy.rules().version().orElse(null),
                "sources", live.watched().map(PolicyOverview::source).toList(),
                "voters",
                        engine.ownVoters().stream()
                                .map(AccessDecisionVoter::getName)
                                .toList(),
                "rules",
                        policy.rules().listed().stream()
                                .map(PolicyOverview::rule)
                                .toList(),
                "findings",
                        policy.findings().stream().map(PolicyOverview::finding).toList(),
                "endpoints",
                        loaded.endpoints().stream()
                                .map(PolicyOverview::endpoint)
                                .toList());
    }

    private static Map<String, Object> source(PolledSource polled) {
        Optional<PolledSource.Fault> fault = polled.fault();
        return Json.object(
                "name",
                polled.name,
                "version",
                polled.version().orElse(null),
                "fault",
                fault.map(PolledSource.Fault::message).orElse(null),
                "faultySince",
                fault.map(present -> present.since().toString()).orElse(null));
    }

    private static Map<String, Object> rule(CompiledRule rule) {
        RuleDraft draft = rule.draft();
        return Json.object(
                "number",
                rule.number(),
                "name",
                draft.name(),
                "place",
                draft.place(),
                "paths",
                draft.paths().stream().map(Located::text).toList(),
                "methods",
                rule.methodNames(),
                "by",
                draft.shorthand() == null ? null : draft.shorthand().text(),
                "off",
                draft.off(),
                "access",
                draft.access() == null ? null : draft.access().text(),
                "attributes",
                draft.attributes().stream().map(Located::text).toList(),
                "strategy",
                Objects.toString(draft.strategy(), null),
                "places",
                Stream.of(
                                draft.paths().stream(),
                                Stream.ofNullable(draft.shorthand()).flatMap(by -> by.names().stream()),
                                Stream.ofNullable(draft.access()),
                                draft.attributes().stream())
                        .flatMap(Function.identity())
                        .map(Located::place)
                        .distinct()
                        .toList());
    }

    private static Map<String, Object> finding(Finding finding) {
        return Json.object(
                "severity",
                finding.severity().name().toLowerCase(Locale.ROOT),
                "place",
                finding.place(),
                "text",
                finding.text(),
                "message",
                finding.message());
    }

    static Map<String, Object> endpoint(CoveredRoute endpoint) {
        return Json.object(
                "path", endpoint.route().pattern().text(),
                "methods", endpoint.route().methods(),
                "handler", endpoint.route().handler(),
                "rules",
                        endpoint.shares().stream()
                                .flatMap(share -> Stream.ofNullable(share.entry()))
                                .map(Json::requirement)
                                .toList(),
                "annotations",
                        endpoint.annotations().stream().map(Json::requirement).toList());
    }
}
