package dev.authz.boot.method.internal;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.web.method.HandlerMethod;

/** Lets a handler's checks that need no argument deny before its arguments are bound and validated. */
public final class HandlerChecks {
    private record BeanAndHandler(Class<?> bean, Class<?> handler) {}

    private final Map<BeanAndHandler, List<MethodSecurityInterceptor>> checksByHandler = new ConcurrentHashMap<>();

    /** Throws for a check that the caller alone fails. A check that could grant is not run, since the call itself would run it again. */
    public void beforeBinding(HandlerMethod handler) {
        deny(handler, true);
    }

    /** Throws for any check that needs no argument, now that the handler will not be called. */
    public void afterBindingFailed(HandlerMethod handler) {
        deny(handler, false);
    }

    private void deny(HandlerMethod handler, boolean onlyCertain) {
        Object bean = handler.getBean();
        if (!(bean instanceof Advised)) {
            return;
        }
        for (MethodSecurityInterceptor checks : checksByHandler.computeIfAbsent(
                new BeanAndHandler(bean.getClass(), handler.getBeanType()),
                unused -> SecuringPostProcessor.checksOf(bean).toList())) {
            checks.denyWithoutArguments(handler.getMethod(), AopProxyUtils.getSingletonTarget(bean), onlyCertain);
        }
    }
}
