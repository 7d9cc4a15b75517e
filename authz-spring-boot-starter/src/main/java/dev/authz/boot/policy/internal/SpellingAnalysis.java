package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.ApplicationRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.path.internal.Glob;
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
                if (entry != null && restrictsSpelling(entry, route, index) && !hasOwnHandler(share.path(), index)) {
                    findings.add(entry.finding(Finding.Severity.WARNING, message));
                }
            }
        });
        return findings.stream();
    }

    private static boolean restrictsSpelling(RuleEntry entry, Route route, int index) {
        if (Engine.isPermitAll(entry.getAttributes())) {
            return false;
        }
        List<Segment> segments = entry.pattern().segments();
        List<Segment> mapped = route.pattern().segments();
        boolean fromEnd = segments.stream().limit(index + 1L).anyMatch(Segment.Many.class::isInstance);
        int at = fromEnd ? segments.size() - mapped.size() + index : index;
        return at >= 0
                && at < segments.size()
                && !(segments.get(at) instanceof Segment.Many)
                && !(segments.get(at) instanceof Glob glob && glob.shape().equals("*"));
    }

    /** A word such as "me" beside /users/{user} goes to another handler, and so is no spelling of the variable. */
    private boolean hasOwnHandler(String path, int index) {
        return routes.endpoints().stream()
                .anyMatch(other -> other.pattern().segments().size() > index
                        && other.pattern().segments().get(index) instanceof Segment.Fixed
                        && other.pattern().matches(path));
    }
}
