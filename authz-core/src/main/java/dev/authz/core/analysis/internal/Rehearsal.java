package dev.authz.core.analysis.internal;

import java.util.function.Supplier;

/** Marks work whose decisions govern nothing. They are neither logged, counted nor announced, and asking for the
 * caller leaves no trace on the request. */
public final class Rehearsal {
    private static final ThreadLocal<Boolean> ACTIVE = ThreadLocal.withInitial(() -> false);

    private Rehearsal() {}

    public static boolean isActive() {
        return ACTIVE.get();
    }

    public static <T> T of(Supplier<T> work) {
        boolean before = ACTIVE.get();
        ACTIVE.set(true);
        try {
            return work.get();
        } finally {
            ACTIVE.set(before);
        }
    }
}
