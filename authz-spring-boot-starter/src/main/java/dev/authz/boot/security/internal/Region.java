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

/** The requests from clients that a matcher of Spring Security's takes. None lies outside the areas. */
public record Region(List<MethodAndPattern> areas, Fit fit, Set<Trait> traits) {
    public static final Region ALL = exactly(List.of(MethodAndPattern.ALL));
    public static final Region UNKNOWN = new Region(List.of(MethodAndPattern.ALL), Fit.LOOSE, Set.of());

    public enum Fit {
        /** It takes all that the areas hold. */
        EXACT,
        /** It takes some, and has no pattern of its own. */
        LOOSE,
        /** It takes some, and the areas are its own patterns. */
        PARTLY
    }

    public enum Trait {
        /** It also takes the forwards or includes of other requests. */
        FORWARDS,
        /** It also takes error or async dispatches. */
        LATER_DISPATCHES,
        /** Its areas are the Actuator endpoints that are exposed at present. */
        ENDPOINTS
    }

    static Region exactly(List<MethodAndPattern> areas) {
        return new Region(areas, Fit.EXACT, Set.of());
    }

    public boolean isExact() {
        return fit == Fit.EXACT;
    }

    Region with(Trait trait) {
        return new Region(
                areas, fit, Stream.concat(traits.stream(), Stream.of(trait)).collect(Collectors.toSet()));
    }

    Region or(Region other) {
        return joined(
                other,
                Stream.concat(areas.stream(), other.areas.stream()).distinct().toList(),
                Fit.EXACT);
    }

    public Region and(Region other) {
        List<MethodAndPattern> shared = new ArrayList<>();
        Fit reached = Fit.EXACT;
        for (MethodAndPattern inner : other.areas) {
            for (MethodAndPattern outer : areas) {
                Optional<List<MethodAndPattern>> found = outer.equals(MethodAndPattern.ALL) ? Optional.of(List.of(inner)) : outer.shared(inner);
                shared.addAll(found.orElse(List.of(inner)));
                reached = found.isPresent() ? reached : Fit.PARTLY;
            }
        }
        return joined(other, shared.stream().distinct().toList(), reached);
    }

    private Region joined(Region other, List<MethodAndPattern> found, Fit reached) {
        return new Region(
                found,
                found.isEmpty() ? Fit.EXACT : Collections.max(List.of(fit, other.fit, reached)),
                Stream.concat(traits.stream(), other.traits.stream()).collect(Collectors.toSet()));
    }

    /** Whether it takes all requests of a route, none, or some. */
    Truth takes(String method, UrlPattern route) {
        List<MethodAndPattern> own = areas.stream()
                .filter(area -> area.method() == null || area.method().equals(method))
                .toList();
        if (own.stream().anyMatch(area -> area.covers(route))) {
            return isExact() ? Truth.TRUE : Truth.UNKNOWN;
        }
        return !route.isLiteral() && own.stream().anyMatch(area -> EndpointCoverage.mayOverlap(area.pattern(), route))
                ? Truth.UNKNOWN
                : Truth.FALSE;
    }
}
