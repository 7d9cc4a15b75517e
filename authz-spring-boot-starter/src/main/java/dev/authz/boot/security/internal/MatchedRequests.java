package dev.authz.boot.security.internal;

import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The requests from clients that a matcher of Spring Security's takes. Each matches one of the pairs of method and pattern. */
public record MatchedRequests(List<MethodAndPattern> pairs, Fit fit, Set<Trait> traits) {
    public static final MatchedRequests ALL = exactly(List.of(MethodAndPattern.ALL));
    public static final MatchedRequests UNKNOWN = loosely(List.of(MethodAndPattern.ALL));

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

    static MatchedRequests loosely(List<MethodAndPattern> pairs) {
        return new MatchedRequests(pairs, Fit.LOOSE, Set.of());
    }

    static MatchedRequests partly(List<MethodAndPattern> pairs) {
        return new MatchedRequests(pairs, Fit.PARTLY, Set.of());
    }

    public boolean isExact() {
        return fit == Fit.EXACT;
    }

    public boolean isEmpty() {
        return pairs.isEmpty();
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public List<String> patterns() {
        return pairs.stream().map(pair -> pair.pattern().text()).toList();
    }

    MatchedRequests with(Trait trait) {
        return new MatchedRequests(pairs, fit, union(traits, Set.of(trait)));
    }

    MatchedRequests or(MatchedRequests other) {
        return joined(other, union(pairs, other.pairs), Fit.EXACT);
    }

    public MatchedRequests and(MatchedRequests other) {
        Set<MethodAndPattern> shared = new LinkedHashSet<>();
        Fit reached = Fit.EXACT;
        for (MethodAndPattern inner : other.pairs) {
            for (MethodAndPattern outer : pairs) {
                Optional<List<MethodAndPattern>> found =
                        outer.equals(MethodAndPattern.ALL) ? Optional.of(List.of(inner)) : outer.shared(inner);
                shared.addAll(found.orElse(List.of(inner)));
                reached = found.isPresent() ? reached : Fit.PARTLY;
            }
        }
        return joined(other, shared, reached);
    }

    private MatchedRequests joined(MatchedRequests other, Set<MethodAndPattern> found, Fit reached) {
        Fit joined = found.isEmpty() ? Fit.EXACT : Collections.max(List.of(fit, other.fit, reached));
        return new MatchedRequests(List.copyOf(found), joined, union(traits, other.traits));
    }

    private static <T> Set<T> union(Collection<T> first, Collection<T> second) {
        return Stream.concat(first.stream(), second.stream()).collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Whether the matcher takes all requests of a route, none, or some. */
    public Truth takes(String method, UrlPattern route) {
        if (pairsFor(method).anyMatch(pair -> pair.covers(route))) {
            return isExact() ? Truth.TRUE : Truth.UNKNOWN;
        }
        return !route.isLiteral() && mayOverlap(method, route) ? Truth.UNKNOWN : Truth.FALSE;
    }

    public boolean mayOverlap(String method, UrlPattern route) {
        return pairsFor(method).anyMatch(pair -> EndpointCoverage.mayOverlap(pair.pattern(), route));
    }

    private Stream<MethodAndPattern> pairsFor(String method) {
        return pairs.stream()
                .filter(pair -> pair.method() == null || pair.method().equals(method));
    }
}
