package dev.authz.boot.unpublished.internal;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlinx.coroutines.flow.Flow;
import kotlinx.coroutines.flow.FlowKt;
import kotlinx.coroutines.reactive.ReactiveFlowKt;
import kotlinx.coroutines.reactor.ReactorFlowKt;
import org.springframework.util.ReflectionUtils;

/** Replaces the Flow inside the publishers that Kotlin's {@code asFlux} and {@code asPublisher} return. */
public final class FlowAdapters {
    private static final Set<String> ADAPTERS =
            Set.of("kotlinx.coroutines.reactor.FlowAsFlux", "kotlinx.coroutines.reactive.FlowAsPublisher");

    private static final ClassValue<Optional<Field>> FLOWS = new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> type) {
            Optional<Field> flow = Optional.ofNullable(
                    ADAPTERS.contains(type.getName()) ? ReflectionUtils.findField(type, "flow") : null);
            flow.ifPresent(ReflectionUtils::makeAccessible);
            return flow;
        }
    };

    private static final Proof PROOF = Library.COROUTINES.orRefuse(
            "the Flow inside asFlux() and asPublisher()",
            "A Flow that another request resumes would call secured methods as that request's caller.",
            () -> {
                Flow<String> flow = FlowKt.flowOf("a");
                for (Object adapter : List.of(
                        ReactorFlowKt.asFlux(flow, EmptyCoroutineContext.INSTANCE), ReactiveFlowKt.asPublisher(flow))) {
                    List<Flow<?>> found = new ArrayList<>();
                    replace(adapter, held -> {
                        found.add(held);
                        return FlowKt.emptyFlow();
                    });
                    Proof.expect(adapter.getClass().getSimpleName(), List.of(flow), found);
                }
            });

    private FlowAdapters() {}

    /** Stops start-up unless {@link #replace} works. */
    public static void prove() {
        PROOF.require();
    }

    /** Does nothing to any other publisher. */
    @SuppressWarnings("ReferenceEquality")
    public static void replace(Object publisher, UnaryOperator<Flow<?>> replacement) {
        Field field = FLOWS.get(publisher.getClass()).orElse(null);
        if (field != null && ReflectionUtils.getField(field, publisher) instanceof Flow<?> flow) {
            Flow<?> other = replacement.apply(flow);
            if (other != flow) {
                ReflectionUtils.setField(field, publisher, other);
            }
        }
    }
}
