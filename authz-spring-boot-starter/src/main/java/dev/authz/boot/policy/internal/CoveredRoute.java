package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.Route;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.vote.Requirement;
import java.util.List;

/**
 * An endpoint with what governs it.
 *
 * @param shares its requests by the rule that governs them; empty if that could not be worked out
 */
public record CoveredRoute(Route route, List<EndpointCoverage.Share> shares, List<Requirement> annotations) {}
