package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.Route;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.rule.internal.Shorthand;

/** Works out what one key in place of {@code path} stands for. */
public interface ShorthandKey {
    /** A condition that knows which endpoints meet it. */
    interface OnRoutes extends Shorthand.Condition {
        boolean holdsFor(Route route);
    }

    String key();

    Shorthand expand(Shorthand written, Faults faults);
}
