package dev.authz.boot.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.PreAuthorize;
import dev.authz.core.method.Secured;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

class OtherThreadsTest {
    private static String who() {
        return SecurityContextHolder.getAuthentication()
                .map(Authentication::getName)
                .orElse("nobody");
    }

    private static List<String> fromABAndNobody(Supplier<CompletableFuture<String>> submit) {
        return Stream.of(
                        SecurityContextHolder.callAs(Authentication.of("A"), submit),
                        SecurityContextHolder.callAs(Authentication.of("B"), submit),
                        submit.get())
                .map(CompletableFuture::join)
                .toList();
    }

    @EnableAsync
    static class AsyncOn {}

    static class Worker {
        @Async
        CompletableFuture<String> name() {
            return CompletableFuture.completedFuture(who());
        }

        @Async
        CompletableFuture<String> after(CompletableFuture<String> gate) {
            return CompletableFuture.completedFuture(gate.join());
        }

        @Async
        @PreAuthorize("authentication.name == 'A'")
        CompletableFuture<String> guarded() {
            return name();
        }
    }

    private final ApplicationContextRunner onePool = Contexts.with(AsyncOn.class, Worker.class)
            .withPropertyValues("spring.task.execution.pool.core-size=1", "spring.task.execution.pool.max-size=1");

    private static void assertCarried(ApplicationContext context) {
        Executor executor = context.getBean("applicationTaskExecutor", Executor.class);
        assertThat(fromABAndNobody(context.getBean(Worker.class)::name)).containsExactly("A", "B", "nobody");
        assertThat(fromABAndNobody(() -> CompletableFuture.supplyAsync(OtherThreadsTest::who, executor)))
                .containsExactly("A", "B", "nobody");
    }

    @Test
    void tasksOnOneThreadEachSeeTheirOwnCaller() {
        onePool.run(OtherThreadsTest::assertCarried);
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void soDoTasksOnVirtualThreads() {
        onePool.withPropertyValues("spring.threads.virtual.enabled=true").run(OtherThreadsTest::assertCarried);
    }

    @Test
    void soDoTasksOnAThreadEach() {
        onePool.withBean("applicationTaskExecutor", SimpleAsyncTaskExecutor.class)
                .run(OtherThreadsTest::assertCarried);
    }

    @Test
    void theApplicationsOwnDecoratorStillRunsAndSeesTheCaller() {
        List<String> decorated = new CopyOnWriteArrayList<>();
        onePool.withBean(
                        TaskDecorator.class,
                        () -> task -> () -> {
                            decorated.add(who());
                            task.run();
                        })
                .run(context -> {
                    assertCarried(context);
                    assertThat(decorated.subList(3, 6)).containsExactly("A", "B", "nobody");
                });
    }

    @Test
    void aStageAttachedToSomebodyElsesFutureDoesNotRunAsThem() {
        onePool.run(context -> {
            CompletableFuture<String> gate = new CompletableFuture<>();
            CompletableFuture<String> shared = SecurityContextHolder.callAs(
                    Authentication.of("A"), () -> context.getBean(Worker.class).after(gate));
            CompletableFuture<String> inline = shared.thenApply(result -> who());
            CompletableFuture<String> pooled =
                    shared.thenApplyAsync(result -> who(), context.getBean("applicationTaskExecutor", Executor.class));
            gate.complete("open");
            assertThat(List.of(inline.join(), pooled.join())).containsOnly("nobody");
        });
    }

    static class PlainExecutor implements AsyncConfigurer {
        @Override
        public Executor getAsyncExecutor() {
            return task -> new Thread(task).start();
        }
    }

    @Test
    void asyncCarriesTheCallerToAnExecutorThatIsNoBean() {
        Contexts.with(AsyncOn.class, Worker.class, PlainExecutor.class)
                .run(context -> assertThat(fromABAndNobody(context.getBean(Worker.class)::name))
                        .containsExactly("A", "B", "nobody"));
    }

    @Test
    void anAsyncMethodIsCheckedForWhoeverCalledIt() {
        onePool.run(context -> {
            Worker worker = context.getBean(Worker.class);
            assertThat(SecurityContextHolder.callAs(Authentication.of("A"), worker::guarded)
                            .join())
                    .isEqualTo("A");
            assertThatThrownBy(() -> SecurityContextHolder.callAs(Authentication.of("B"), worker::guarded)
                            .join())
                    .hasCauseInstanceOf(AccessDeniedException.class);
        });
    }

    @EnableScheduling
    static class Job {
        static final CompletableFuture<Throwable> OUTCOME = new CompletableFuture<>();

        @Scheduled(fixedDelay = 3_600_000)
        @Secured("ROLE_A")
        void run() {
            OUTCOME.complete(new AssertionError("It ran unchecked"));
        }
    }

    @Test
    void aScheduledMethodIsCheckedToo() {
        Contexts.with(Job.class)
                .withBean(ThreadPoolTaskScheduler.class, () -> {
                    ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
                    scheduler.setErrorHandler(Job.OUTCOME::complete);
                    return scheduler;
                })
                .run(context ->
                        assertThat(Job.OUTCOME.get(1, TimeUnit.MINUTES)).isInstanceOf(AccessDeniedException.class));
    }
}
