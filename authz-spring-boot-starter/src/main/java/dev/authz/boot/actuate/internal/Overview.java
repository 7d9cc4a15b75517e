package dev.authz.boot.actuate.internal;

import dev.authz.boot.internal.rules.CoveredRoute;
import dev.authz.boot.internal.rules.LoadedRules;
import dev.authz.boot.servlet.internal.UrlRules;
import dev.authz.boot.source.internal.Feed;
import dev.authz.boot.source.internal.LiveRules;
import dev.authz.core.analysis.Finding;
import dev.authz.core.internal.Engine;
import dev.authz.core.internal.Located;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.web.internal.CompiledRule;
import dev.authz.core.web.internal.RuleDraft;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules in force, the findings and the endpoints. */
record Overview(Engine engine, UrlRules rules, LiveRules live) {
    Map<String, Object> describe() {
        LoadedRules loaded = rules.current();
        return Json.object(
                "strategy",
                        engine.hasOwnManager()
                                ? "custom"
                                : engine.counting().strategy().toString(),
                "version", loaded.rules().version().orElse(null),
                "sources", live.feeds().stream().map(Overview::source).toList(),
                "voters",
                        engine.ownVoters().stream()
                                .map(AccessDecisionVoter::getName)
                                .toList(),
                "rules", loaded.rules().rules().stream().map(Overview::rule).toList(),
                "findings", loaded.findings().stream().map(Overview::finding).toList(),
                "endpoints", loaded.endpoints().stream().map(Overview::endpoint).toList());
    }

    private static Map<String, Object> source(Feed feed) {
        Optional<Feed.Fault> fault = feed.fault();
        return Json.object(
                "name",
                feed.name(),
                "version",
                feed.version().orElse(null),
                "fault",
                fault.map(Feed.Fault::message).orElse(null),
                "faultySince",
                fault.map(present -> present.since().toString()).orElse(null));
    }

    private static Map<String, Object> rule(CompiledRule rule) {
        RuleDraft draft = rule.draft();
        return Json.object(
                "number", rule.number(),
                "name", draft.name(),
                "place", draft.place(),
                "paths", draft.paths().stream().map(Located::text).toList(),
                "methods", rule.methodNames(),
                "access", draft.access() == null ? null : draft.access().text(),
                "attributes", draft.attributes().stream().map(Located::text).toList(),
                "strategy", Objects.toString(draft.strategy(), null),
                "places",
                        Stream.of(
                                        draft.paths().stream(),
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
