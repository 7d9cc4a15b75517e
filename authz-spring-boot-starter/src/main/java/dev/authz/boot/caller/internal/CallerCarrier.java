package dev.authz.boot.caller.internal;

import dev.authz.core.identity.internal.CallerScope;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes {@code @Async} methods, on whichever executor, and the tasks of Spring's executor beans run for the caller who
 * started them. It has no order, and so runs after the processor that adds {@code @Async}.
 */
public final class CallerCarrier implements BeanPostProcessor {
    private static final String CALLER = CallerCarrier.class.getName();

    private static final MethodInterceptor PUT_DOWN = invocation -> {
        CapturedCaller captured =
                (CapturedCaller) Objects.requireNonNull(((ProxyMethodInvocation) invocation).getUserAttribute(CALLER));
        return CallerScope.call(captured.arrive(), invocation::proceed);
    };

    private final Supplier<Optional<ExternalSecurity>> external;
    private final MethodInterceptor pickUp = invocation -> {
        ((ProxyMethodInvocation) invocation).setUserAttribute(CALLER, leave());
        // Only the method gets the caller. The task also completes its future, and so runs stages that others attached.
        return CallerScope.call(null, invocation::proceed);
    };

    public CallerCarrier(ObjectProvider<ExternalSecurity> external) {
        this.external = SingletonSupplier.of(() -> Optional.ofNullable(external.getIfAvailable()));
    }

    private CapturedCaller leave() {
        return CapturedCaller.leave(external.get().orElse(null));
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        // A scheduled task outlives the request that scheduled it, so it must not keep that caller's rights.
        if (bean instanceof TaskScheduler) {
            return bean;
        }
        if (bean instanceof ThreadPoolTaskExecutor pool) {
            pool.setTaskDecorator(around(pool, ThreadPoolTaskExecutor.class));
        } else if (bean instanceof SimpleAsyncTaskExecutor perTask) {
            perTask.setTaskDecorator(around(perTask, SimpleAsyncTaskExecutor.class));
        }
        return bean;
    }

    /**
     * Adds ours to the executor's own decorator, which has no getter. A TaskDecorator bean would not do: with two of
     * them, Boot 3 applies neither.
     */
    private TaskDecorator around(Object executor, Class<?> owner) {
        Field field = Objects.requireNonNull(ReflectionUtils.findField(owner, "taskDecorator"));
        ReflectionUtils.makeAccessible(field);
        TaskDecorator own = (TaskDecorator) ReflectionUtils.getField(field, executor);
        return task -> {
            CapturedCaller captured = leave();
            Runnable decorated = own == null ? task : own.decorate(task);
            return () -> CallerScope.run(captured.arrive(), decorated);
        };
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof Advised proxy && !proxy.isFrozen() && proxy.indexOf(pickUp) < 0) {
            for (Advisor advisor : proxy.getAdvisors()) {
                if (advisor instanceof AsyncAnnotationAdvisor async) {
                    int position = proxy.indexOf(async);
                    proxy.addAdvisor(position + 1, new DefaultPointcutAdvisor(async.getPointcut(), PUT_DOWN));
                    proxy.addAdvisor(position, new DefaultPointcutAdvisor(async.getPointcut(), pickUp));
                }
            }
        }
        return bean;
    }
}
