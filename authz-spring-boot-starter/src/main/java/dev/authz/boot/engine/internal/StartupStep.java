package dev.authz.boot.engine.internal;

import dev.authz.core.analysis.internal.Faults;

/** A part of authz that loads or checks something once all beans exist, before the port opens. */
@FunctionalInterface
public interface StartupStep {
    /** Methods come first, since the rules' report speaks of them. */
    int METHODS = 1;

    int RULES = 2;

    int LIVE_RULES = 3;

    void check(Faults faults);

    /** Called once no step has found a fault. */
    default void passed() {}
}
