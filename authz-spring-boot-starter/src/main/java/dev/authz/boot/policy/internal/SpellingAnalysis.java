package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.ApplicationRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.rule.internal.RuleEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Warns of a rule that names one spelling of a path variable, where the handler accepts other spellings of the same
 * value and authz cannot work them out.
 */
record SpellingAnalysis(ApplicationRoutes routes) {
    Stream<Finding> check(CoveredRoute endpoint) {
        // Under a single rule, every spelling gets the same answer.
        if (endpoint.shares().size() < 2) {
            return Stream.empty();
        }
        Route route = endpoint.route();
        List<Finding> findings = new ArrayList<>();
        routes.segmentsWithUnknownSpellings(route).forEach((index, reading) -> {
            String message = route.handler() + " reads " + reading
                    + ", so another spelling of the same value may pass this rule by. Check the value on the handler with @PreAuthorize.";
            for (EndpointCoverage.Share share : endpoint.shares()) {
                RuleEntry entry = share.entry();
                if (entry != null
                        && !Engine.isPermitAll(entry.getAttributes())
                        && entry.restrictsSegment(route.pattern(), index)
                        && !hasOwnHandler(share.path(), index)) {
                    findings.add(entry.finding(Finding.Severity.WARNING, message));
                }
            }
        });
        return findings.stream();
    }

    /** A word such as "me" beside /users/{user} goes to another handler, and so is no spelling of the variable. */
    private boolean hasOwnHandler(String path, int index) {
        return routes.endpoints().stream()
                .anyMatch(other -> other.pattern().segments().size() > index
                        && other.pattern().segments().get(index) instanceof Segment.Fixed
                        && other.pattern().matches(path));
    }
}
