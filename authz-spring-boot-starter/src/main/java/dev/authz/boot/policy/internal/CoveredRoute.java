package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.Route;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.vote.Requirement;
import java.util.List;
import java.util.stream.Stream;

/**
 * An endpoint with what governs it.
 *
 * @param shares its requests by the rule that governs them; empty if that could not be worked out
 */
public record CoveredRoute(Route route, List<EndpointCoverage.Share> shares, List<Requirement> annotations) {
    /** The rule of each share that has one. */
    public Stream<RuleEntry> rules() {
        return shares.stream().flatMap(share -> Stream.ofNullable(share.entry()));
    }

    public boolean isControllerFor(String path) {
        return route.controller() != null && route.pattern().matches(path);
    }
}
