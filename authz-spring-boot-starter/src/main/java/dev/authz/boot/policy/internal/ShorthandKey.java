package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.Route;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.Shorthand;

/** Works out what one key in place of {@code path} stands for. */
public interface ShorthandKey {
    /** A condition that knows which endpoints meet it. */
    interface OnRoutes extends Shorthand.Condition {
        boolean holdsFor(Route route);
    }

    String key();

    /** Takes whether the rule is switched off. */
    Shorthand expand(Shorthand written, boolean off, Faults faults);

    /** Whether an entry takes those requests of a route that it matches. */
    static Truth takes(RuleEntry entry, Route route) {
        return entry.rule().condition() instanceof OnRoutes known
                ? Truth.of(known.holdsFor(route))
                : entry.rivals().isEmpty() ? Truth.TRUE : Truth.UNKNOWN;
    }
}
