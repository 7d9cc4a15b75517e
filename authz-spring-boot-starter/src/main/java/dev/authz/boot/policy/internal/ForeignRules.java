package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.Route;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Spring Security's own checks, as far as they can be foreseen. There is a bean only where it is on the class path. */
public interface ForeignRules {
    /** For an application without it. */
    ForeignRules NONE = new ForeignRules() {};

    /**
     * What its URL rules say to the requests of one route.
     *
     * @param signsIn whether a chain surely takes them, without which every caller is anonymous
     * @param description the matchers and managers that may decide, in words that are the same at each start
     */
    record Outlook(
            Function<Authentication, Truth> answer,
            boolean signsIn,
            Set<String> authorities,
            Supplier<String> description) {}

    default Outlook of(Route route) {
        return new Outlook(caller -> Truth.TRUE, true, Set.of(), () -> "");
    }

    default Truth foresee(String method, String path, Authentication caller) {
        return Route.of(path, List.of(method), "a path")
                .map(route -> of(route).answer().apply(caller))
                .orElse(Truth.UNKNOWN);
    }

    /** The unusual authorities that one of its chains gives to anonymous callers. */
    default Set<String> anonymousAuthorities() {
        return Set.of();
    }

    /** Whether its annotations mean what they would to authz, with the same roles and functions. */
    default boolean readsAnnotationsAlike() {
        return true;
    }

    /** Whether this advice is a check of its own that no annotation stands for. */
    default boolean isCheck(Object advice) {
        return false;
    }
}
