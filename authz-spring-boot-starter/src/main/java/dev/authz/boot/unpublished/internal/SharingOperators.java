package dev.authz.boot.unpublished.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/**
 * Recognises the Reactor operators that hand one signal to many subscribers, such as {@code cache()} and {@code share()}. Reactor
 * leaves the first subscriber's context in place for all of them, and only their class names tell these operators from others.
 */
public final class SharingOperators {
    private static final ClassValue<Boolean> SHARING = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return type.getSimpleName().matches("(Flux|Mono)(Publish|Replay|(RefCount|AutoConnect|Cache)\\w*)");
        }
    };

    private static final Proof PROOF = Library.REACTOR.orRefuse(
            "the classes of its sharing operators",
            "One subscriber of a shared pipeline would call secured methods as another.",
            SharingOperators::tryOperators);

    private SharingOperators() {}

    public static boolean includes(Publisher<?> operator) {
        return SHARING.get(operator.getClass());
    }

    /** Stops start-up unless each subscriber of each such operator runs as itself. Call it once the hooks are installed. */
    public static void prove() {
        PROOF.require();
    }

    private static void tryOperators() {
        tryOperator("Mono.cache()", source -> source.next().cache());
        tryOperator("cacheInvalidateIf()", source -> source.next().cacheInvalidateIf(value -> false));
        tryOperator("cacheInvalidateWhen()", source -> source.next().cacheInvalidateWhen(value -> Mono.never()));
        tryOperator("Mono.share()", source -> source.next().share());
        tryOperator("Flux.cache()", Flux::cache);
        tryOperator("Flux.share()", Flux::share);
        tryOperator("publish()", Flux::publish);
        tryOperator("replay()", Flux::replay);
        tryOperator("autoConnect()", source -> source.publish().autoConnect());
        tryOperator("refCount()", source -> source.publish().refCount(1, Duration.ZERO, Schedulers.immediate()));
    }

    /** Two callers subscribe and a third emits, all on this thread. */
    private static void tryOperator(String name, Function<Flux<Integer>, Publisher<Integer>> operator) {
        Sinks.Many<Integer> source = Sinks.many().unicast().onBackpressureBuffer();
        Publisher<Integer> shared = operator.apply(source.asFlux().hide());
        Map<String, String> ranAs = new TreeMap<>();
        for (String subscriber : List.of("first", "second")) {
            Consumer<Integer> stage = value -> {
                Optional<Authentication> caller = SecurityContextHolder.getAuthentication();
                ranAs.put(subscriber, caller.map(Authentication::getName).orElse("nobody"));
            };
            SecurityContextHolder.runAs(Authentication.of(subscriber), () -> {
                if (shared instanceof Mono<Integer> mono) {
                    mono.doOnNext(stage).subscribe();
                } else {
                    Flux.from(shared).doOnNext(stage).subscribe();
                }
            });
        }
        SecurityContextHolder.runAs(Authentication.of("emitter"), () -> {
            if (shared instanceof ConnectableFlux<Integer> connectable) {
                connectable.connect();
            }
            source.tryEmitNext(1).orThrow();
            source.emitComplete(Sinks.EmitFailureHandler.FAIL_FAST);
        });
        Map<String, String> themselves = new TreeMap<>(Map.of("first", "first", "second", "second"));
        Proof.expect("asking whom the subscribers of " + name + " run as", themselves, ranAs);
    }
}
