package dev.authz.core.identity;

import dev.authz.core.identity.internal.CallerScope;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The caller on whose behalf the current thread works. It is only ever set for the length of a call. */
public final class SecurityContextHolder {
    private SecurityContextHolder() {}

    /** The current caller, who may be anonymous; empty on a thread that works for nobody. */
    public static Optional<Authentication> getAuthentication() {
        Supplier<Authentication> caller = CallerScope.current();
        return caller == null ? Optional.empty() : Optional.of(caller.get());
    }

    /** Runs a job as the given caller, and restores the previous one however it ends. */
    public static void runAs(Authentication caller, Runnable job) {
        Objects.requireNonNull(caller, "caller");
        run(() -> caller, job);
    }

    /** Computes a value as the given caller, and restores the previous one however it ends. */
    public static <T extends @Nullable Object> T callAs(Authentication caller, Supplier<T> job) {
        Objects.requireNonNull(caller, "caller");
        Supplier<Authentication> previous = CallerScope.swap(() -> caller);
        try {
            return job.get();
        } finally {
            CallerScope.swap(previous);
        }
    }

    /** Binds a task to the current caller, or to nobody, on whichever thread later runs it. */
    public static Runnable carry(Runnable task) {
        Authentication caller = getAuthentication().orElse(null);
        return () -> run(caller == null ? null : () -> caller, task);
    }

    private static void run(@Nullable Supplier<Authentication> caller, Runnable job) {
        Supplier<Authentication> previous = CallerScope.swap(caller);
        try {
            job.run();
        } finally {
            CallerScope.swap(previous);
        }
    }
}
