package dev.authz.boot.method.internal;

import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.internal.ResultKind;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Puts a step between a wrapper's value and whoever waits for it. What the step throws arrives in the value's place. */
final class LateValues {

    private LateValues() {}

    static Object through(Object wrapper, UnaryOperator<@Nullable Object> step) {
        return switch (ResultKind.of(wrapper.getClass())) {
            case STAGE -> stage((CompletionStage<?>) wrapper, step);
            case FUTURE -> new JudgedFuture((Future<?>) wrapper, step);
            case CALLABLE -> (Callable<@Nullable Object>) () -> step.apply(((Callable<?>) wrapper).call());
            case MONO -> Monos.through(wrapper, step);
            case PLAIN, OUT_OF_SIGHT ->
                throw new IllegalArgumentException(wrapper.getClass().getName());
        };
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It only passes a cancellation on.
    private static Object stage(CompletionStage<?> stage, UnaryOperator<@Nullable Object> step) {
        CompletionStage<?> judged = stage.thenApply(step);
        judged.whenComplete((value, failure) -> {
            if (failure instanceof CancellationException && stage instanceof Future<?> source) {
                source.cancel(true);
            }
        });
        return judged;
    }

    private record JudgedFuture(Future<?> source, UnaryOperator<@Nullable Object> step)
            implements Future<@Nullable Object> {
        @Override
        public boolean cancel(boolean interrupt) {
            return source.cancel(interrupt);
        }

        @Override
        public boolean isCancelled() {
            return source.isCancelled();
        }

        @Override
        public boolean isDone() {
            return source.isDone();
        }

        @Override
        public @Nullable Object get() throws InterruptedException, ExecutionException {
            return judged(source.get());
        }

        @Override
        public @Nullable Object get(long time, TimeUnit unit)
                throws InterruptedException, ExecutionException, TimeoutException {
            return judged(source.get(time, unit));
        }

        private @Nullable Object judged(@Nullable Object value) throws ExecutionException {
            try {
                return step.apply(value);
            } catch (AccessDeniedException denial) {
                throw new ExecutionException(denial);
            }
        }
    }

    /** A class of its own, so that Reactor is loaded only where it is in use. An empty Mono's value is null. */
    private static final class Monos {
        static Object through(Object mono, UnaryOperator<@Nullable Object> step) {
            return ((Mono<?>) mono).singleOptional().flatMap(value -> Mono.justOrEmpty(step.apply(value.orElse(null))));
        }
    }
}
