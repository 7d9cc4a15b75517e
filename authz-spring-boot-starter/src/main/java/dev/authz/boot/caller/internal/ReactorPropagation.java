package dev.authz.boot.caller.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.identity.internal.CallerScope;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.env.Environment;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/** Makes each Reactor pipeline run for whoever subscribed, whichever thread signals. */
final class ReactorPropagation implements CarryingGaps {
    private static final String SETTING = "spring.reactor.context-propagation";

    // These hand one signal to many subscribers, and Reactor leaves the context of the first in place for them all.
    private static final ClassValue<Boolean> SHARING = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return type.getSimpleName().matches("(Flux|Mono)(Publish|Replay|(RefCount|AutoConnect|Cache)\\w*)");
        }
    };

    private final boolean declined;

    ReactorPropagation(Environment environment) {
        this.declined =
                "limited".equalsIgnoreCase(environment.getProperty(SETTING, "").strip());
        if (!declined) {
            Hooks.enableAutomaticContextPropagation();
            Hooks.onLastOperator(CallerAccessor.KEY, ReactorPropagation::forSubscriber);
            Hooks.onEachOperator(
                    CallerAccessor.KEY,
                    Operators.<Object>liftPublisher(
                            operator -> SHARING.get(operator.getClass()),
                            (operator, subscriber) ->
                                    new OwnContextSubscriber(subscriber, subscriber.currentContext())));
            if (SuspendFunctions.BRIDGED) {
                Hooks.onEachOperator(FlowPublishers.class.getName(), FlowPublishers::bind);
                Hooks.onLastOperator(FlowPublishers.class.getName(), FlowPublishers::bind);
            }
        }
    }

    /** Reactor captures by itself for block, but not for subscribe or toFuture. */
    private static Publisher<Object> forSubscriber(Publisher<Object> pipeline) {
        if (CallerScope.current() == null) {
            return pipeline;
        }
        return pipeline instanceof Mono<Object> mono
                ? new CapturingMono(mono.contextWrite(Context.empty()))
                : pipeline instanceof Flux<Object> flux
                        ? new CapturingFlux(flux.contextWrite(Context.empty()))
                        : pipeline;
    }

    // Operators.lift would not do, since below it Reactor restores the subscriber's own, empty context. For the same
    // reason
    // these two describe themselves as the contextWrite above them, which restores the context for requests.
    private static final class CapturingMono extends MonoOperator<Object, Object> {
        CapturingMono(Mono<Object> source) {
            super(source);
        }

        @Override
        public void subscribe(CoreSubscriber<? super Object> subscriber) {
            source.subscribe(OwnContextSubscriber.capturing(subscriber));
        }

        @Override
        @SuppressWarnings("rawtypes")
        public @Nullable Object scanUnsafe(Attr key) {
            return Scannable.from(source).scanUnsafe(key);
        }
    }

    private static final class CapturingFlux extends FluxOperator<Object, Object> {
        CapturingFlux(Flux<Object> source) {
            super(source);
        }

        @Override
        public void subscribe(CoreSubscriber<? super Object> subscriber) {
            source.subscribe(OwnContextSubscriber.capturing(subscriber));
        }

        @Override
        @SuppressWarnings("rawtypes")
        public @Nullable Object scanUnsafe(Attr key) {
            return Scannable.from(source).scanUnsafe(key);
        }
    }

    @Override
    public List<Finding> gaps() {
        return !declined
                ? List.of()
                : List.of(
                        new Finding(
                                Finding.Severity.ERROR,
                                SETTING,
                                "limited",
                                "Without automatic context propagation, a Reactor stage that another request resumes would call secured methods as that request's caller. Remove the setting, or set it to auto."));
    }
}
