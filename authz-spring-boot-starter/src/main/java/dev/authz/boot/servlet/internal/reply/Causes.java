package dev.authz.boot.servlet.internal.reply;

import org.jspecify.annotations.Nullable;

/** Looks through the wrappers that containers and executors put around an exception. */
public final class Causes {
    private static final int DEEPEST = 32;

    private Causes() {}

    public static <T extends Throwable> @Nullable T find(Throwable thrown, Class<T> type) {
        Throwable cause = thrown;
        for (int depth = 0; cause != null && depth < DEEPEST; depth++) {
            if (type.isInstance(cause)) {
                return type.cast(cause);
            }
            cause = cause.getCause();
        }
        return null;
    }
}
