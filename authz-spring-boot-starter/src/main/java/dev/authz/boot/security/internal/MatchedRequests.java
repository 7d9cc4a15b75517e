package dev.authz.boot.security.internal;

import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The requests from clients that a matcher of Spring Security's takes. Each matches one of the pairs of method and pattern. */
public record MatchedRequests(List<MethodAndPattern> pairs, Fit fit, Set<Trait> traits) {
    public static final MatchedRequests ALL = exactly(List.of(MethodAndPattern.ALL));
    public static final MatchedRequests UNKNOWN =
            new MatchedRequests(List.of(MethodAndPattern.ALL), Fit.LOOSE, Set.of());

    public enum Fit {
        /** The matcher takes every request of the pairs. */
        EXACT,
        /** The matcher takes only some, and has no pattern of its own. */
        LOOSE,
        /** The matcher takes only some, and the pairs are its own patterns. */
        PARTLY
    }

    public enum Trait {
        /** The matcher also takes the forwards or includes of other requests. */
        FORWARDS,
        /** The matcher also takes error or async dispatches. */
        LATER_DISPATCHES,
        /** The pairs are the Actuator endpoints that are exposed at present. */
        ENDPOINTS
    }

    static MatchedRequests exactly(List<MethodAndPattern> pairs) {
        return new MatchedRequests(pairs, Fit.EXACT, Set.of());
    }

    public boolean isExact() {
        return fit == Fit.EXACT;
    }

    MatchedRequests with(Trait trait) {
        return new MatchedRequests(
                pairs, fit, Stream.concat(traits.stream(), Stream.of(trait)).collect(Collectors.toSet()));
    }

    MatchedRequests or(MatchedRequests other) {
        return joined(
                other,
                Stream.concat(pairs.stream(), other.pairs.stream()).distinct().toList(),
                Fit.EXACT);
    }

    public MatchedRequests and(MatchedRequests other) {
        List<MethodAndPattern> shared = new ArrayList<>();
        Fit reached = Fit.EXACT;
        for (MethodAndPattern inner : other.pairs) {
            for (MethodAndPattern outer : pairs) {
                Optional<List<MethodAndPattern>> found =
                        outer.equals(MethodAndPattern.ALL) ? Optional.of(List.of(inner)) : outer.shared(inner);
                shared.addAll(found.orElse(List.of(inner)));
                reached = found.isPresent() ? reached : Fit.PARTLY;
            }
        }
        return joined(other, shared.stream().distinct().toList(), reached);
    }

    private MatchedRequests joined(MatchedRequests other, List<MethodAndPattern> found, Fit reached) {
        return new MatchedRequests(
                found,
                found.isEmpty() ? Fit.EXACT : Collections.max(List.of(fit, other.fit, reached)),
                Stream.concat(traits.stream(), other.traits.stream()).collect(Collectors.toSet()));
    }

    /** Whether the matcher takes all requests of a route, none, or some. */
    Truth takes(String method, UrlPattern route) {
        List<MethodAndPattern> own = pairs.stream()
                .filter(pair -> pair.method() == null || pair.method().equals(method))
                .toList();
        if (own.stream().anyMatch(pair -> pair.covers(route))) {
            return isExact() ? Truth.TRUE : Truth.UNKNOWN;
        }
        return !route.isLiteral() && own.stream().anyMatch(pair -> EndpointCoverage.mayOverlap(pair.pattern(), route))
                ? Truth.UNKNOWN
                : Truth.FALSE;
    }
}
