package dev.authz.boot.method.internal;

import dev.authz.core.method.internal.SecuredType;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;

/** Sees each bean before any other post-processor, which may hide its annotations behind a wrapper. */
final class BeanOrigins implements SmartInstantiationAwareBeanPostProcessor, PriorityOrdered {
    private final SecuredBeans secured;
    // The secured beans that this thread is making. One that is left over was made before all post-processors existed.
    private final ThreadLocal<Map<String, SecuredType>> inTheMaking = ThreadLocal.withInitial(HashMap::new);

    BeanOrigins(SecuredBeans secured) {
        this.secured = secured;
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        forget(name);
        return postProcessAfterInitialization(bean, name);
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        return postProcessAfterInitialization(bean, name);
    }

    /** A factory's product passes only here, and under its factory's name. */
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (!(bean instanceof FactoryBean) && !(bean instanceof ScopedObject)) {
            secured.ofBean(bean)
                    .filter(SecuredType::restrictsCallers)
                    .ifPresent(type -> making().putIfAbsent(name, type));
        }
        return bean;
    }

    private Map<String, SecuredType> making() {
        return Objects.requireNonNull(inTheMaking.get());
    }

    /** The annotations that the bean had when it was made, if they restrict anybody. */
    @Nullable
    SecuredType of(String name) {
        return making().get(name);
    }

    @Nullable
    SecuredType forget(String name) {
        return making().remove(name);
    }
}
