package dev.authz.boot.method.internal;

import dev.authz.boot.unpublished.internal.HeldObjects;
import dev.authz.core.method.internal.SecuredType;
import java.lang.reflect.Proxy;
import java.util.List;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;

/**
 * Looks at what the context is about to hand out for a secured bean, since a later post-processor may have unwrapped or
 * replaced it. Spring runs a processor of this kind after all others.
 */
record EnforcementProof(BeanOrigins origins, SecuringPostProcessor processor)
        implements MergedBeanDefinitionPostProcessor {
    private static final int DEEPEST_WRAPPER = 3;

    @Override
    public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String name) {}

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        SecuredType original = origins.forget(name);
        return original == null || isEnforced(bean, original) ? bean : processor.secure(bean, name, original);
    }

    /** Whether the object has the checks, or is a wrapper around one that has. */
    static boolean isEnforced(Object bean, SecuredType type) {
        return SecuringPostProcessor.enforces(bean, type)
                || (bean.getClass() != type.type() && wrapsChecks(bean, type, DEEPEST_WRAPPER));
    }

    private static boolean wrapsChecks(Object wrapper, SecuredType type, int depth) {
        List<Object> held = Proxy.isProxyClass(wrapper.getClass())
                ? List.of(Proxy.getInvocationHandler(wrapper))
                : HeldObjects.of(wrapper);
        // The bean's own fields lead to other beans, whose checks are not its own.
        return held.stream()
                .filter(part -> part.getClass() != type.type())
                .anyMatch(part -> SecuringPostProcessor.enforces(part, type)
                        || (depth > 0 && wrapsChecks(part, type, depth - 1)));
    }
}
