package dev.authz.core.identity.internal;

import dev.authz.core.identity.Authentication;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The thread's caller, held as a supplier so that nobody is identified before something needs it. */
public final class CallerScope {
    private static final ThreadLocal<@Nullable Supplier<Authentication>> CALLER = new ThreadLocal<>();

    private CallerScope() {}

    public static @Nullable Supplier<Authentication> current() {
        return CALLER.get();
    }

    /** Sets the caller and returns the previous one, which must be swapped back in a {@code finally} block. */
    public static @Nullable Supplier<Authentication> swap(@Nullable Supplier<Authentication> caller) {
        Supplier<Authentication> previous = CALLER.get();
        CALLER.set(caller);
        return previous;
    }

    /** Does some work for a caller, or for nobody, and restores the previous one however it ends. */
    public static <E extends Throwable> @Nullable Object call(@Nullable Supplier<Authentication> caller, Work<E> work)
            throws E {
        Supplier<Authentication> previous = swap(caller);
        try {
            return work.run();
        } finally {
            swap(previous);
        }
    }

    public static void run(@Nullable Supplier<Authentication> caller, Runnable job) {
        call(caller, () -> {
            job.run();
            return null;
        });
    }

    /** Some work with its result. */
    public interface Work<E extends Throwable> {
        @Nullable
        Object run() throws E;
    }
}
