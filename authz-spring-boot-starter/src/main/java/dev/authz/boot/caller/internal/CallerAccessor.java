package dev.authz.boot.caller.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.identity.internal.CapturedCaller;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets Micrometer's context propagation, and so Reactor and all that builds on it, carry the caller. */
public final class CallerAccessor implements ThreadLocalAccessor<CallerAccessor.Carried> {
    static final String KEY = "dev.authz.caller";

    /** Micrometer takes one value both to carry elsewhere and to put back here afterwards. */
    public record Carried(CapturedCaller caller, @Nullable Supplier<Authentication> held) {}

    private CallerAccessor() {}

    /** Registers this accessor behind all others, so that Spring Security's context is already in place when it runs. */
    public static void register() {
        ContextRegistry.getInstance().registerThreadLocalAccessor(new CallerAccessor());
    }

    @Override
    public Object key() {
        return KEY;
    }

    /** Never null, since for a missing value most snapshots leave the other thread's caller in place. */
    @Override
    public Carried getValue() {
        return new Carried(CapturedCaller.captureInCase(), CallerScope.held());
    }

    @Override
    public void setValue(Carried value) {
        CallerScope.swap(value.caller().arrival());
    }

    @Override
    public void setValue() {
        CallerScope.swap(CapturedCaller.of(null).arrival());
    }

    @Override
    public void restore(Carried previous) {
        CallerScope.swap(previous.held());
    }
}
