package dev.authz.core.identity.internal;

import dev.authz.core.identity.Authentication;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A caller, or nobody, on the way to another thread. Every hand-over goes through this: capture where the work is handed
 * over, and enter wherever it runs. What that thread held before has no say.
 */
public final class CapturedCaller {
    /** A caller who is fixed, and so may be asked for on any thread. */
    public interface Fixed extends Supplier<Authentication> {}

    /** A caller who can be fixed without it counting as a use. */
    public interface Deferred extends Supplier<Authentication> {
        Fixed fix();
    }

    /** The thread as it was before {@link #enter}. */
    public record Exit(
            @Nullable Supplier<Authentication> previous,
            @Nullable Runnable unmark) implements AutoCloseable {
        @Override
        public void close() {
            CallerScope.swap(previous);
            if (unmark != null) {
                unmark.run();
            }
        }
    }

    private final @Nullable Supplier<Authentication> caller;
    private final CoreBridge bridge = CallerScope.bridge();
    private final @Nullable Object left;

    private CapturedCaller(@Nullable Supplier<Authentication> caller, boolean fromThread) {
        this.caller = caller;
        this.left = fromThread ? bridge.state() : null;
    }

    /** This caller, or nobody for null, whoever the present thread works for. */
    public static CapturedCaller of(@Nullable Authentication caller) {
        return new CapturedCaller(caller == null ? null : (Fixed) () -> caller, false);
    }

    /** The thread's caller, for a task that is taken to need them. */
    public static CapturedCaller capture() {
        Supplier<Authentication> current = CallerScope.current();
        return new CapturedCaller(current == null ? null : fixed(current.get()), true);
    }

    /** The thread's caller, for work that may never ask. A failure to identify them waits until it does. */
    public static CapturedCaller captureInCase() {
        Supplier<Authentication> current = CallerScope.current();
        if (current == null || current instanceof Fixed) {
            return new CapturedCaller(current, true);
        }
        try {
            return new CapturedCaller(
                    current instanceof Deferred deferred ? deferred.fix() : fixed(current.get()), true);
        } catch (RuntimeException failure) {
            return new CapturedCaller(
                    (Fixed) () -> {
                        throw failure;
                    },
                    true);
        }
    }

    /** Makes something that may capture the thread's caller, or Spring Security's, while there is neither. */
    public static <T> T withNobody(Supplier<T> making) {
        CapturedCaller nobody = of(null);
        Runnable unmark = nobody.bridge.mark();
        Exit exit = new Exit(CallerScope.swap(nobody.arrival()), unmark);
        try {
            return making.get();
        } finally {
            exit.close();
        }
    }

    private static Fixed fixed(Authentication caller) {
        return () -> caller;
    }

    /** Makes this the thread's caller, until the result is closed. */
    public Exit enter() {
        Runnable unmark = left != null && bridge.state() == null ? bridge.mark() : null;
        return new Exit(CallerScope.swap(arrival()), unmark);
    }

    /** What to put in the thread's scope, where Spring Security's context travels by itself. */
    public Arrival arrival() {
        return new Arrival(bridge.state());
    }

    public <E extends Throwable> @Nullable Object call(CallerScope.Work<E> work) throws E {
        Exit exit = enter();
        try {
            return work.run();
        } finally {
            exit.close();
        }
    }

    public Runnable bind(Runnable task) {
        return () -> call(() -> {
            task.run();
            return null;
        });
    }

    /** The captured caller on one thread. A context that the work itself gives Spring Security wins, also an empty one. */
    public final class Arrival implements Supplier<Authentication> {
        private final @Nullable Object found;

        private Arrival(@Nullable Object found) {
            this.found = found;
        }

        @SuppressWarnings("ReferenceEquality")
        @Nullable
        Supplier<Authentication> current() {
            Object now = bridge.state();
            if (now == left || now == found || now == CoreBridge.MARKED) {
                return caller;
            }
            return CallerScope.callerOf(bridge, now);
        }

        @Override
        public Authentication get() {
            return Objects.requireNonNull(current(), "This thread has no caller")
                    .get();
        }
    }
}
