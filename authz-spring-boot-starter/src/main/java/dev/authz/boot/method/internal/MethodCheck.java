package dev.authz.boot.method.internal;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.method.internal.SecuredMethod;
import java.lang.reflect.Method;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Checks at start-up the annotations of every bean, also of those that are made later or were made too early. */
record MethodCheck(ConfigurableListableBeanFactory beans, SecuredBeans secured, SecuringPostProcessor processor)
        implements StartupStep {
    private static final Log log = LogFactory.getLog(MethodCheck.class);

    @Override
    public void check(Faults faults) {
        Faults found = new Faults();
        beans.getBeanNamesIterator().forEachRemaining(name -> visit(name, found));
        if (!secured.isEnabled()) {
            if (!secured.all().isEmpty()) {
                log.warn(
                        "authz.method.enabled is false, so the security annotations are not enforced. The first are on "
                                + secured.all().get(0).type().getName());
            }
            return;
        }
        secured.all().forEach(type -> secured.check(type, found));
        found.addAll(processor.finishStartup());
        faults.addAll(found.list());
    }

    private void visit(String name, Faults faults) {
        if (processor.hasSeen(name) && !beans.isFactoryBean(name)) {
            return;
        }
        if (beans.containsSingleton(name) && !beans.isFactoryBean(name)) {
            Object bean = beans.getBean(name);
            secured.ofBean(bean)
                    .filter(type -> type.methods().stream().anyMatch(SecuredMethod::restrictsCallers))
                    .filter(type -> !SecuringPostProcessor.isSecured(bean) && !isTestDouble(bean))
                    .ifPresent(
                            type -> faults.add(
                                    type.type().getName(),
                                    "bean " + name,
                                    "The bean was registered ready-made, or created before authz could put a proxy around it, so its annotations would do nothing."
                                            + " Declare it as an ordinary bean, and let any post-processor that needs it take an ObjectProvider."));
            return;
        }
        boolean isAbstract = beans.containsBeanDefinition(name)
                && beans.getMergedBeanDefinition(name).isAbstract();
        Class<?> declared = isAbstract ? null : beans.getType(name, false);
        if (declared != null) {
            secured.ofClass(declared)
                    .filter(type -> !declared.isInterface())
                    .ifPresent(type -> processor.checkAhead(type, faults));
        }
    }

    /** A test's replacement for a bean is registered ready-made on purpose. */
    private boolean isTestDouble(Object bean) {
        if (beans.containsBean("org.springframework.test.context.bean.override.internalBeanOverrideRegistry")) {
            return true;
        }
        try {
            Class<?> mockito = ClassUtils.forName("org.mockito.Mockito", beans.getBeanClassLoader());
            Method details = mockito.getMethod("mockingDetails", Object.class);
            return Boolean.TRUE.equals(
                    details.getReturnType().getMethod("isMock").invoke(details.invoke(null, bean)));
        } catch (ReflectiveOperationException noMockito) {
            return false;
        }
    }
}
