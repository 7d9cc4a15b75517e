package dev.authz.boot.caller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.AuthzAutoConfiguration;
import dev.authz.core.identity.Authentication;
import dev.authz.core.method.PreAuthorize;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextCallable;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;

/** The caller across threads, where Spring Security holds them. */
class BridgedContextTest {
    static String who() {
        return dev.authz.core.identity.SecurityContextHolder.getAuthentication()
                .map(Authentication::getName)
                .orElse("nobody");
    }

    private static SecurityContext contextOf(String name) {
        return name.equals("nobody")
                ? new SecurityContextImpl()
                : new SecurityContextImpl(new TestingAuthenticationToken(name, "", "ROLE_A"));
    }

    private static <T> T as(String name, Callable<T> job) throws Exception {
        return new DelegatingSecurityContextCallable<>(job, contextOf(name)).call();
    }

    @EnableAsync
    static class Worker {
        @Async("pool")
        CompletableFuture<String> name() {
            return CompletableFuture.completedFuture(who());
        }
    }

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(AuthzAutoConfiguration.class, AopAutoConfiguration.class))
            .withUserConfiguration(Worker.class)
            .withBean("pool", ThreadPoolTaskExecutor.class)
            .withBean("scheduler", ThreadPoolTaskScheduler.class);

    @AfterEach
    void restoreStrategy() {
        SecurityContextHolder.setStrategyName(SecurityContextHolder.MODE_THREADLOCAL);
    }

    @Test
    void workRunsForWhoeverHandedItOverAndNeverForWhomItsThreadInherited() {
        SecurityContextHolder.setStrategyName(SecurityContextHolder.MODE_INHERITABLETHREADLOCAL);
        runner.run(context -> {
            ExecutorService plain = Executors.newSingleThreadExecutor();
            // The first caller starts each thread.
            for (String name : List.of("admin", "user", "nobody")) {
                assertThat(as(name, () -> context.getBean(Worker.class).name().get()))
                        .isEqualTo(name);
                assertThat(as(
                                name,
                                () -> context.getBean("pool", ThreadPoolTaskExecutor.class)
                                        .submit(BridgedContextTest::who)
                                        .get()))
                        .isEqualTo(name);
                assertThat(as(
                                name,
                                () -> context.getBean(ThreadPoolTaskScheduler.class)
                                        .submit(BridgedContextTest::who)
                                        .get()))
                        .isEqualTo("nobody");
                FutureTask<String> task = new FutureTask<>(BridgedContextTest::who);
                as(
                        name,
                        () -> plain.submit(dev.authz.core.identity.SecurityContextHolder.carry(task))
                                .get());
                assertThat(task.get()).isEqualTo(name);
            }
            plain.shutdown();
        });
    }

    @Test
    void aTasksOwnContextHoldsForJustAsLongAsItsSwap() {
        runner.run(context -> {
            Callable<List<String>> task = () -> {
                List<String> seen = new ArrayList<>(List.of(
                        who(),
                        as("nobody", BridgedContextTest::who),
                        who(),
                        as("other", BridgedContextTest::who),
                        who()));
                seen.add(Mono.delay(Duration.ofMillis(1)).map(tick -> who()).block());
                seen.add(who());
                assertThat(SecurityContextHolder.getContext().getAuthentication())
                        .isNull();
                SecurityContextHolder.clearContext();
                seen.add(who());
                return seen;
            };
            assertThat(as(
                            "admin",
                            () -> context.getBean("pool", ThreadPoolTaskExecutor.class)
                                    .submit(task)
                                    .get()))
                    .containsExactly("admin", "nobody", "admin", "other", "admin", "admin", "admin", "nobody");
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSchedulersOwnDecoratorFindsNobodyToCarry(boolean micrometer) {
        runner.withBean("traced", ThreadPoolTaskScheduler.class, () -> {
                    ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
                    scheduler.setTaskDecorator(
                            micrometer
                                    ? new ContextPropagatingTaskDecorator()
                                    : DelegatingSecurityContextRunnable::new);
                    return scheduler;
                })
                .run(context -> assertThat(as(
                                "admin",
                                () -> context.getBean("traced", ThreadPoolTaskScheduler.class)
                                        .submit(BridgedContextTest::who)
                                        .get()))
                        .isEqualTo("nobody"));
    }

    @Test
    void aPipelineHasItsSubscribersContextToItsEndAndLeavesTheSameObjectBehind() {
        runner.run(context -> as("admin", () -> {
            SecurityContext before = SecurityContextHolder.getContext();
            Mono<String> both = Mono.delay(Duration.ofMillis(1))
                    .map(tick -> who()
                            + SecurityContextHolder.getContext()
                                    .getAuthentication()
                                    .getName());
            CompletableFuture<String> consumed = new CompletableFuture<>();
            both.subscribe(seen -> consumed.complete(seen + who()), consumed::completeExceptionally);
            List<String> atOnce = new ArrayList<>();
            Flux.just(1).subscribe(one -> atOnce.add(who()));
            assertThat(List.of(consumed.get(), both.toFuture().get(), both.block(), atOnce.get(0)))
                    .containsExactly("adminadminadmin", "adminadmin", "adminadmin", "admin");
            return assertThat(SecurityContextHolder.getContext()).isSameAs(before);
        }));
    }

    static class OtherHook implements AutoCloseable {
        OtherHook() {
            Hooks.onLastOperator("other", Operators.liftPublisher((pipeline, subscriber) -> subscriber));
        }

        @Override
        public void close() {
            Hooks.resetOnLastOperator("other");
        }
    }

    @Test
    void anotherLibrarysHookDoesNotTakeTheCallerFromAConsumer() {
        runner.withBean(OtherHook.class).run(context -> {
            List<String> seen = new ArrayList<>();
            as(
                    "admin",
                    () -> List.of(
                            Flux.just(1).subscribe(one -> seen.add(who())),
                            Flux.just(1).parallel(1).subscribe(one -> seen.add(who()))));
            assertThat(seen).containsExactly("admin", "admin");
        });
    }

    static class Vault {
        @PreAuthorize("hasRole('A')")
        String read() {
            return "read";
        }
    }

    static class Loader {
        final String loaded;

        Loader(Vault vault) throws Exception {
            loaded = as("admin", vault::read);
        }
    }

    @Test
    void aCallerIsKnownWhileTheBeansAreStillBeingMade() {
        runner.withUserConfiguration(Vault.class, Loader.class)
                .run(context -> assertThat(context.getBean(Loader.class).loaded).isEqualTo("read"));
    }
}
