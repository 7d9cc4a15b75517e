package dev.authz.boot.caller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import dev.authz.core.method.PreAuthorize;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** Callers share executors, schedulers, sinks and cached results, and each stage checks whom it runs for. */
class MixedCallersStressTest {
    private static final long SEED = Long.getLong("stress.seed", 11);
    private static final List<String> CALLERS = List.of("admin", "user", "anonymous");

    static class Witness {
        @PreAuthorize("#expected == authentication.name")
        String confirm(String expected) {
            return expected;
        }

        @Async
        CompletableFuture<String> later() {
            return CompletableFuture.completedFuture(BridgedContextTest.who());
        }
    }

    @RestController
    @EnableAsync
    static class Shared {
        private final Sinks.Many<Integer> ticks = Sinks.many().multicast().directBestEffort();
        private final Flux<Integer> sharedTicks = ticks.asFlux().share();
        private final Flux<Integer> replayed = ticks.asFlux().replay(0).autoConnect();
        private final Mono<Integer> cached = ticks.asFlux().next().cache(Duration.ofMillis(1));
        private final Mono<Integer> invalidated = ticks.asFlux().next().cacheInvalidateIf(value -> true);
        private final AtomicReference<CompletableFuture<Integer>> gate =
                new AtomicReference<>(new CompletableFuture<>());
        private final AtomicReference<Sinks.One<Integer>> one = new AtomicReference<>(Sinks.one());
        private final AtomicReference<Mono<Integer>> sharedOnce = new AtomicReference<>(cached.share());
        private final ConnectableFlux<Integer> published = ticks.asFlux().publish();
        private final Witness witness;
        private final Executor pool;

        Shared(Witness witness, @Qualifier("applicationTaskExecutor") Executor pool) {
            this.witness = witness;
            this.pool = pool;
            published.subscribe();
            published.connect();
        }

        @GetMapping("/tick")
        synchronized void tick() {
            Sinks.EmitResult unused = ticks.tryEmitNext(1);
            sharedOnce.set(ticks.asFlux().next().share());
            gate.getAndSet(new CompletableFuture<>()).complete(1);
            unused = one.getAndSet(Sinks.one()).tryEmitValue(1);
        }

        private Mono<?> step(char kind, String name) {
            return switch (kind) {
                case 'a' -> ticks.asFlux().next();
                case 'b' -> sharedTicks.next();
                case 'c' -> replayed.next();
                case 'd' -> cached;
                case 'e' -> invalidated;
                case 'f' -> Mono.fromFuture(gate.get(), true);
                case 'g' -> one.get().asMono();
                case 'h' -> Mono.delay(Duration.ofMillis(1));
                case 'i' -> Mono.just(1).publishOn(Schedulers.single());
                case 'j' -> Mono.fromCallable(() -> witness.confirm(name)).subscribeOn(Schedulers.boundedElastic());
                case 'k' -> Mono.fromFuture(CompletableFuture.supplyAsync(() -> witness.confirm(name), pool));
                case 'l' ->
                    Mono.fromFuture(witness.later())
                            .doOnNext(seen -> assertThat(seen).isEqualTo(name));
                case 'm' -> sharedOnce.get();
                case 'n' -> published.next();
                case 'o' -> cached.flux().buffer(1).next().or(Mono.never());
                case 'p' -> one.get().asMono().then(Mono.just(1));
                default -> Mono.zip(ticks.asFlux().next(), Mono.delay(Duration.ofMillis(1)));
            };
        }

        private Mono<String> pipeline(String steps, String name) {
            Mono<String> all = Mono.just(name);
            for (int i = 0; i < steps.length(); i++) {
                char kind = steps.charAt(i);
                all = all.flatMap(before -> step(kind, name).map(value -> witness.confirm(name)));
            }
            return all;
        }

        @GetMapping("/returned/{steps}")
        Mono<String> returned(@PathVariable String steps, @RequestParam String name) {
            return pipeline(steps, name);
        }

        @GetMapping("/blocked/{steps}")
        String blocked(@PathVariable String steps, @RequestParam String name) {
            return witness.confirm(pipeline(steps, name).block());
        }

        @GetMapping("/future/{steps}")
        CompletableFuture<String> future(@PathVariable String steps, @RequestParam String name) {
            return pipeline(steps, name).toFuture();
        }

        @GetMapping("/unasked")
        Mono<String> unasked() {
            return Mono.delay(Duration.ofMillis(1)).thenReturn("public");
        }
    }

    @AutoClose
    private static final App app = App.start(
            Users.YAML + "authz.rules: [{path: /**, access: permitAll}]\nspring.task.execution.pool.core-size: 2",
            Witness.class,
            Shared.class);

    @Test
    void noCallEverRunsForAnotherCaller() throws Exception {
        ExecutorService clients = Executors.newFixedThreadPool(9);
        AtomicBoolean running = new AtomicBoolean(true);
        Future<?> ticker = clients.submit(() -> {
            for (int i = 0; running.get(); i++) {
                app.get("/tick").as(CALLERS.get(i % 3)).send();
            }
        });
        try {
            Random random = new Random(SEED);
            List<Future<String>> outcomes = new ArrayList<>();
            for (int i = 0; i < 600; i++) {
                String caller = CALLERS.get(random.nextInt(3));
                String name = caller.equals("anonymous") ? "anonymousUser" : caller;
                String steps =
                        random.ints(3, 'a', 'r').mapToObj(Character::toString).collect(Collectors.joining());
                String target = "/" + List.of("returned", "blocked", "future").get(random.nextInt(3)) + "/" + steps
                        + "?name=" + name;
                outcomes.add(clients.submit(() -> {
                    Reply reply = app.get(target).as(caller).send();
                    return reply.body().equals(name) ? "" : target + " gave " + reply.status();
                }));
            }
            List<String> wrong = new ArrayList<>();
            for (Future<String> outcome : outcomes) {
                wrong.add(outcome.get(1, TimeUnit.MINUTES));
            }
            assertThat(wrong)
                    .filteredOn(text -> !text.isEmpty())
                    .as("seed %d", SEED)
                    .isEmpty();
        } finally {
            running.set(false);
            clients.shutdown();
        }
        ticker.get();
    }

    @Test
    void theWitnessNotices() {
        assertThat(app.get("/returned/h?name=admin").as("user").status()).isEqualTo(403);
    }

    @Test
    void carryingACallerWhomNobodyAsksForLeavesTheReplyPublic() {
        assertThat(app.get("/unasked").as("user").send().header("Cache-Control"))
                .isNull();
        assertThat(app.get("/returned/h?name=user").as("user").send().header("Cache-Control"))
                .contains("private");
    }

    @Test
    void turningPropagationOffStopsStartUp() {
        assertThat(App.refusal("spring.reactor.context-propagation: limited", Witness.class))
                .contains("spring.reactor.context-propagation", "set it to auto");
    }
}
