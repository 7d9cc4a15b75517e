package dev.authz.core.identity.internal;

import dev.authz.core.identity.Authentication;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The thread's caller, held as a supplier so that nobody is identified before something needs it. */
public final class CallerScope {
    private static final ThreadLocal<@Nullable Supplier<Authentication>> CALLER = new ThreadLocal<>();

    // One for each running application. Libraries that hand work over know no application, so this cannot be a bean.
    private static final Deque<CoreBridge> BRIDGES = new ConcurrentLinkedDeque<>();

    private CallerScope() {}

    public static void join(CoreBridge bridge) {
        BRIDGES.addFirst(bridge);
    }

    public static void leave(CoreBridge bridge) {
        BRIDGES.remove(bridge);
    }

    static CoreBridge bridge() {
        return Objects.requireNonNullElse(BRIDGES.peekFirst(), CoreBridge.NONE);
    }

    /** The caller, or null for nobody. On a thread that authz has not entered, Spring Security may still know them. */
    public static @Nullable Supplier<Authentication> current() {
        Supplier<Authentication> held = CALLER.get();
        if (held != null) {
            return held instanceof CapturedCaller.Arrival arrival ? arrival.current() : held;
        }
        CoreBridge bridge = bridge();
        return callerOf(bridge, bridge.token());
    }

    static CapturedCaller.@Nullable Fixed callerOf(CoreBridge bridge, @Nullable Object token) {
        return token == null ? null : () -> bridge.callerOf(token);
    }

    /** What the scope holds, only to be swapped back later. */
    public static @Nullable Supplier<Authentication> held() {
        return CALLER.get();
    }

    /** Sets the caller and returns the previous one, which must be swapped back in a {@code finally} block. */
    public static @Nullable Supplier<Authentication> swap(@Nullable Supplier<Authentication> caller) {
        Supplier<Authentication> previous = CALLER.get();
        CALLER.set(caller);
        return previous;
    }

    /** Does some work for a caller, and restores the previous one however it ends. */
    public static <E extends Throwable> @Nullable Object call(Supplier<Authentication> caller, Work<E> work) throws E {
        Supplier<Authentication> previous = swap(caller);
        try {
            return work.run();
        } finally {
            swap(previous);
        }
    }

    /** Some work with its result. */
    public interface Work<E extends Throwable> {
        @Nullable
        Object run() throws E;
    }
}
