package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.ConvertedVariables;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.route.internal.Routes;
import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.path.internal.Glob;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.rule.internal.RuleEntry;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Names the rules that stand on a segment whose other spellings authz cannot work out when a request comes. */
record SpellingAnalysis(Routes routes) {
    Stream<Finding> check(CoveredRoute endpoint) {
        Route route = endpoint.route();
        if (route.handlerMethod() == null || endpoint.shares().size() < 2) {
            return Stream.empty();
        }
        ConvertedVariables variables = routes.convertedBy(route.handlerMethod(), route.pattern());
        List<String> written =
                PatternParser.splitOutsideBraces(route.pattern().text().substring(1), '/');
        return IntStream.range(0, written.size())
                .boxed()
                .flatMap(
                        i -> variables.doubtAbout(written.get(i)).stream()
                                .flatMap(
                                        how -> endpoint.shares().stream()
                                                .filter(share -> restrictsSpelling(share, route, i))
                                                .map(
                                                        share -> Objects.requireNonNull(share.entry())
                                                                .finding(
                                                                        Finding.Severity.WARNING,
                                                                        route.handler() + " reads " + written.get(i)
                                                                                + " " + how
                                                                                + ", so another spelling of the same value may pass this rule by. Check the value on the handler with @PreAuthorize."))));
    }

    private boolean restrictsSpelling(EndpointCoverage.Share share, Route route, int index) {
        RuleEntry entry = share.entry();
        if (entry == null || Engine.isPermitAll(entry.getAttributes())) {
            return false;
        }
        List<Segment> segments = entry.pattern().segments();
        List<Segment> mapped = route.pattern().segments();
        boolean fromEnd = segments.stream().limit(index + 1L).anyMatch(Segment.Many.class::isInstance);
        int at = fromEnd ? segments.size() - mapped.size() + index : index;
        if (at < 0
                || at >= segments.size()
                || segments.get(at) instanceof Segment.Many
                || (segments.get(at) instanceof Glob glob && glob.shape().equals("*"))) {
            return false;
        }
        // A word such as "me" beside /users/{user} has a handler of its own.
        return routes.endpoints().stream()
                .noneMatch(other -> other.pattern().segments().size() > index
                        && other.pattern().segments().get(index) instanceof Segment.Fixed
                        && other.pattern().matches(share.path()));
    }
}
