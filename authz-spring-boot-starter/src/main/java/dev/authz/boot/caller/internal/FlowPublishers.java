package dev.authz.boot.caller.internal;

import dev.authz.boot.unpublished.internal.FlowAdapters;
import dev.authz.core.identity.internal.CapturedCaller;
import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlinx.coroutines.channels.BufferOverflow;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.flow.FlowCollector;
import kotlinx.coroutines.flow.FlowKt;
import kotlinx.coroutines.reactor.ReactorContext;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.Scannable;

/**
 * Binds to its subscriber a Flow that was turned into a publisher. Kotlin collects it unconfined, on the thread of whoever
 * resumes it, and offers no hook, so the Flow in the publisher's field is replaced.
 */
final class FlowPublishers {
    private static final int DEEPEST = 3;

    private FlowPublishers() {}

    /** Looks at the operator and those just above it, since Reactor's hooks never see such a publisher being made. */
    static Publisher<Object> bind(Publisher<Object> operator) {
        Object source = operator;
        for (int i = 0; i < DEEPEST && source != null; i++) {
            FlowAdapters.replace(source, flow -> flow instanceof Bound ? flow : new Bound<>(flow));
            source = source instanceof Scannable scannable ? scannable.scanUnsafe(Scannable.Attr.PARENT) : null;
        }
        return operator;
    }

    private record Bound<T>(Flow<T> flow) implements Flow<T> {
        @Override
        public @Nullable Object collect(FlowCollector<? super T> collector, Continuation<? super Unit> continuation) {
            ReactorContext subscriber = continuation.getContext().get(ReactorContext.Key);
            CallerAccessor.Carried carried =
                    subscriber == null ? null : subscriber.getContext().getOrDefault(CallerAccessor.KEY, null);
            CapturedCaller caller = carried == null ? CapturedCaller.captureInCase() : carried.caller();
            // Only a coroutine of its own is resumed in its own context after an emit that had to wait for demand.
            return FlowKt.buffer(FlowKt.flowOn(flow, new CoroutineCaller(caller)), 0, BufferOverflow.SUSPEND)
                    .collect(collector, continuation);
        }
    }
}
