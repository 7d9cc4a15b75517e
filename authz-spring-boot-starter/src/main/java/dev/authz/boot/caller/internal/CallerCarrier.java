package dev.authz.boot.caller.internal;

import dev.authz.boot.unpublished.internal.TaskDecorators;
import dev.authz.core.identity.internal.CapturedCaller;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.AsyncAnnotationAdvisor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * Makes {@code @Async} methods, on whichever executor, and the tasks of Spring's executor beans run for the caller who
 * started them. It has no order, and so runs after the processor that adds {@code @Async}.
 */
public final class CallerCarrier implements BeanPostProcessor, Carrier {
    private static final String CALLER = CallerCarrier.class.getName();

    private static final MethodInterceptor ENTER_CALLER = invocation -> {
        CapturedCaller captured =
                (CapturedCaller) Objects.requireNonNull(((ProxyMethodInvocation) invocation).getUserAttribute(CALLER));
        return captured.call(invocation::proceed);
    };

    private static final MethodInterceptor CAPTURE_CALLER = invocation -> {
        ((ProxyMethodInvocation) invocation).setUserAttribute(CALLER, CapturedCaller.capture());
        // Only the method gets the caller. The task also completes its future, and so runs stages that others attached.
        return CapturedCaller.of(null).call(invocation::proceed);
    };

    private volatile boolean started;

    @Override
    public void start() {
        started = true;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {

        if (bean instanceof ThreadPoolTaskExecutor pool) {
            pool.setTaskDecorator(around(pool));
        } else if (bean instanceof SimpleAsyncTaskExecutor perTask) {
            perTask.setTaskDecorator(around(perTask));
        } else if (bean instanceof ThreadPoolTaskScheduler scheduler) {
            scheduler.setTaskDecorator(around(scheduler));
        }
        return bean;
    }

    /**
     * Wraps the executor's own decorator in one that carries the caller. A TaskDecorator bean would not do: with two of
     * them, Boot 3 applies neither.
     */
    private TaskDecorator around(Executor executor) {
        TaskDecorator own = TaskDecorators.of(executor);
        UnaryOperator<Runnable> decorate = own == null ? UnaryOperator.identity() : own::decorate;
        // A scheduled task outlives the request that scheduled it, so it must not keep that caller's rights.
        TaskDecorator carrying = executor instanceof TaskScheduler
                ? task -> CapturedCaller.of(null).bind(CapturedCaller.withNobody(() -> decorate.apply(task)))
                : task -> CapturedCaller.capture().bind(decorate.apply(task));
        return task -> started ? carrying.decorate(task) : decorate.apply(task);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof Advised proxy && !proxy.isFrozen() && proxy.indexOf(CAPTURE_CALLER) < 0) {
            for (Advisor advisor : proxy.getAdvisors()) {
                if (advisor instanceof AsyncAnnotationAdvisor async) {
                    int position = proxy.indexOf(async);
                    proxy.addAdvisor(position + 1, new DefaultPointcutAdvisor(async.getPointcut(), ENTER_CALLER));
                    proxy.addAdvisor(position, new DefaultPointcutAdvisor(async.getPointcut(), CAPTURE_CALLER));
                }
            }
        }
        return bean;
    }
}
