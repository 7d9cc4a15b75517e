package dev.authz.boot.unpublished.internal;

import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.ReflectionUtils;

/** Reads the TaskDecorator of Spring's executors and schedulers, which have a setter for it and no getter. */
public final class TaskDecorators {
    private static final List<Class<?>> OWNERS =
            List.of(ThreadPoolTaskExecutor.class, SimpleAsyncTaskExecutor.class, ThreadPoolTaskScheduler.class);

    private static final Proof PROOF = Library.FRAMEWORK.orRefuse(
            "the field taskDecorator of its executors",
            "authz cannot add its own decorator to yours, so a task could run as the caller whom its thread inherited.",
            () -> {
                TaskDecorator decorator = task -> task;
                ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
                SimpleAsyncTaskExecutor perTask = new SimpleAsyncTaskExecutor();
                ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
                pool.setTaskDecorator(decorator);
                perTask.setTaskDecorator(decorator);
                scheduler.setTaskDecorator(decorator);
                for (Executor executor : List.of(pool, perTask, scheduler)) {
                    Proof.expect(executor.getClass().getSimpleName(), decorator, decoratorOf(executor));
                }
            });

    private TaskDecorators() {}

    /** Takes a ThreadPoolTaskExecutor, SimpleAsyncTaskExecutor or ThreadPoolTaskScheduler. */
    public static @Nullable TaskDecorator of(Executor executor) {
        PROOF.require();
        return decoratorOf(executor);
    }

    /** The fields that are read, for the hints of a native image. */
    public static Stream<Field> fields() {
        return OWNERS.stream().flatMap(owner -> Stream.ofNullable(ReflectionUtils.findField(owner, "taskDecorator")));
    }

    private static @Nullable TaskDecorator decoratorOf(Executor executor) {
        Field field = fields().filter(each -> each.getDeclaringClass().isInstance(executor))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException(executor.getClass().getSimpleName() + " has no such field"));
        ReflectionUtils.makeAccessible(field);
        return (TaskDecorator) ReflectionUtils.getField(field, executor);
    }
}
