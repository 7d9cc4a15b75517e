package dev.authz.boot.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.intercept.AfterInvocationProvider;
import dev.authz.core.method.internal.SecuredType;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;

/** Puts the checks into a secured bean's proxy, and makes one if it has none. */
final class SecuringPostProcessor implements SmartInstantiationAwareBeanPostProcessor, Ordered {
    private final ConfigurableListableBeanFactory beans;
    private final SecuredBeans secured;
    private final boolean subclassByDefault;
    private final Set<String> seen = ConcurrentHashMap.newKeySet();
    private final Set<String> securedEarly = ConcurrentHashMap.newKeySet();
    private final Queue<Finding> startupFaults = new ConcurrentLinkedQueue<>();
    private volatile boolean started;

    SecuringPostProcessor(ConfigurableListableBeanFactory beans, SecuredBeans secured, boolean subclassByDefault) {
        this.beans = beans;
        this.secured = secured;
        this.subclassByDefault = subclassByDefault;
    }

    /** After Spring's own proxy creator, and before the processors that keep hold of a bean, as scheduling does. */
    @Override
    public int getOrder() {
        return Ordered.LOWEST_PRECEDENCE - 100;
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        securedEarly.add(name);
        return secure(bean, name);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        return securedEarly.remove(name) ? bean : secure(bean, name);
    }

    private Object secure(Object bean, String name) {
        seen.add(name);
        // A scoped proxy only finds its target, which is a bean of its own.
        SecuredType type =
                bean instanceof ScopedObject ? null : secured.ofBean(bean).orElse(null);
        if (type == null || isSecured(bean) || !secured.isEnabled()) {
            return bean;
        }
        boolean subclass = bean instanceof Advised
                ? !AopUtils.isJdkDynamicProxy(bean)
                : ProxyLimits.wantsSubclass(type, bean.getClass(), subclassByDefault);
        Class<?>[] interfaces = ClassUtils.getAllInterfaces(bean);
        Faults faults = new Faults();
        boolean possible = ProxyLimits.check(type, subclass, interfaces, faults);
        if (bean instanceof Advised proxy && proxy.isFrozen()) {
            faults.add(
                    type.type().getName(),
                    "bean " + name,
                    "Its proxy is frozen, so the checks cannot be added to it. Do not freeze it.");
            possible = false;
        }
        if (started) {
            secured.check(type, faults);
            faults.throwIfAny();
        }
        startupFaults.addAll(faults.list());
        if (!possible) {
            return bean;
        }
        MethodSecurityInterceptor interceptor = new MethodSecurityInterceptor(type, secured, beans);
        boolean hasProviders = beans.getBeanNamesForType(AfterInvocationProvider.class, true, false).length > 0;
        if (bean instanceof Advised proxy) {
            AdviceOrder.insert(proxy, type, interceptor, hasProviders);
            return bean;
        }
        ProxyFactory factory = new ProxyFactory(bean);
        factory.setProxyTargetClass(subclass);
        AdviceOrder.insert(factory, type, interceptor, hasProviders);
        return factory.getProxy(beans.getBeanClassLoader());
    }

    /** Whether the checks are in this proxy already, or in one that it wraps. */
    static boolean isSecured(@Nullable Object bean) {
        return bean instanceof Advised proxy
                && (Arrays.stream(proxy.getAdvisors())
                                .anyMatch(advisor -> advisor.getAdvice() instanceof MethodSecurityInterceptor)
                        || isSecured(AopProxyUtils.getSingletonTarget(bean)));
    }

    boolean hasSeen(String name) {
        return seen.contains(name);
    }

    /** Checks the class of a bean that does not exist yet, such as a lazy or prototype one. */
    void checkAhead(SecuredType type, Faults faults) {
        if (ProxyLimits.wantsSubclass(type, type.type(), subclassByDefault)) {
            ProxyLimits.check(type, true, new Class<?>[0], faults);
        }
    }

    /** Returns the faults so far. From now on, a faulty bean fails as it is made. */
    List<Finding> finishStartup() {
        started = true;
        return List.copyOf(startupFaults);
    }
}
