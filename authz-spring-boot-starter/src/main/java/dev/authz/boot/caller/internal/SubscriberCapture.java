package dev.authz.boot.caller.internal;

import dev.authz.core.identity.internal.CallerScope;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;
import reactor.core.publisher.ParallelFlux;
import reactor.util.context.Context;

/**
 * Gives a pipeline what its subscriber's thread holds. Reactor does so by itself for block, but not for subscribe or
 * toFuture. Operators.lift would not do, since below it Reactor restores the subscriber's own, empty context. It does the
 * same below any operator that it does not know, so these describe themselves as their source.
 */
@SuppressWarnings("rawtypes")
final class SubscriberCapture {
    private SubscriberCapture() {}

    static Publisher<Object> around(Publisher<Object> pipeline) {
        if (CallerScope.current() == null) {
            return pipeline;
        }
        // Above a contextWrite, Reactor restores the context for a request that comes from another thread.
        if (pipeline instanceof Mono<Object> mono) {
            return new OfMono(mono.contextWrite(Context.empty()));
        }
        if (pipeline instanceof Flux<Object> flux) {
            return new OfFlux(flux.contextWrite(Context.empty()));
        }
        return pipeline instanceof ParallelFlux<Object> rails ? new OfRails(rails) : pipeline;
    }

    private static final class OfMono extends MonoOperator<Object, Object> {
        OfMono(Mono<Object> source) {
            super(source);
        }

        @Override
        public void subscribe(CoreSubscriber<? super Object> subscriber) {
            source.subscribe(OwnContextSubscriber.capturing(subscriber));
        }

        @Override
        public @Nullable Object scanUnsafe(Attr key) {
            return Scannable.from(source).scanUnsafe(key);
        }
    }

    private static final class OfFlux extends FluxOperator<Object, Object> {
        OfFlux(Flux<Object> source) {
            super(source);
        }

        @Override
        public void subscribe(CoreSubscriber<? super Object> subscriber) {
            source.subscribe(OwnContextSubscriber.capturing(subscriber));
        }

        @Override
        public @Nullable Object scanUnsafe(Attr key) {
            return Scannable.from(source).scanUnsafe(key);
        }
    }

    private static final class OfRails extends ParallelFlux<Object> implements Scannable {
        private final ParallelFlux<Object> source;

        OfRails(ParallelFlux<Object> source) {
            this.source = source;
        }

        @Override
        public int parallelism() {
            return source.parallelism();
        }

        @Override
        @SuppressWarnings("unchecked")
        public void subscribe(CoreSubscriber<? super Object>[] subscribers) {
            source.subscribe(Arrays.stream(subscribers)
                    .map(OwnContextSubscriber::capturing)
                    .toArray(CoreSubscriber[]::new));
        }

        @Override
        public @Nullable Object scanUnsafe(Attr key) {
            return Scannable.from(source).scanUnsafe(key);
        }
    }
}
