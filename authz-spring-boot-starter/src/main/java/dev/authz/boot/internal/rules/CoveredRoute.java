package dev.authz.boot.internal.rules;

import dev.authz.boot.internal.routes.Route;
import dev.authz.core.analysis.internal.Coverage;
import dev.authz.core.vote.Requirement;
import java.util.List;

/**
 * An endpoint with what governs it.
 *
 * @param shares its requests by the rule that governs them; empty if that could not be worked out
 */
public record CoveredRoute(Route route, List<Coverage.Share> shares, List<Requirement> annotations) {}
