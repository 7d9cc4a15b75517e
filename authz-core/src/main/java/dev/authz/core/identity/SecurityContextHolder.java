package dev.authz.core.identity;

import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.identity.internal.CapturedCaller;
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
        CallerScope.call(() -> caller, () -> {
            job.run();
            return null;
        });
    }

    /** Computes a value as the given caller, and restores the previous one however it ends. */
    @SuppressWarnings({"unchecked", "NullAway"}) // The result is the job's own.
    public static <T extends @Nullable Object> T callAs(Authentication caller, Supplier<T> job) {
        Objects.requireNonNull(caller, "caller");
        return (T) CallerScope.call(() -> caller, job::get);
    }

    /** Binds a task to the current caller, or to nobody, on whichever thread later runs it. */
    public static Runnable carry(Runnable task) {
        return CapturedCaller.capture().bind(task);
    }
}
