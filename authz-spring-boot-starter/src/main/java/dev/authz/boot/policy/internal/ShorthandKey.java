package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.Route;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.Shorthand;

/** Turns a key that a rule has in place of {@code path}, such as {@code actuator}, into the patterns that it stands for. */
public interface ShorthandKey {
    /** A condition that knows which endpoints meet it. */
    interface OnRoutes extends Shorthand.Condition {
        boolean holdsFor(Route route);
    }

    String key();

    /** A rule that is {@code off} may name something that exists only once the rule is switched on. */
    Shorthand expand(Shorthand written, boolean off, Faults faults);

    /** Whether a rule governs the requests of a route that its pattern matches. Only a shorthand's condition can prevent that. */
    static Truth takes(RuleEntry entry, Route route) {
        return entry.rule().condition() instanceof OnRoutes known
                ? Truth.of(known.holdsFor(route))
                : entry.rivals().isEmpty() ? Truth.TRUE : Truth.UNKNOWN;
    }
}
