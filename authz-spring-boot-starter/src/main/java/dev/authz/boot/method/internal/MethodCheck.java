package dev.authz.boot.method.internal;

import dev.authz.boot.caller.internal.Carrier;
import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.method.internal.SecuredType;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Checks at start-up the annotations of every bean, also of those that are made later or were made too early. */
record MethodCheck(
        ConfigurableListableBeanFactory beans,
        SecuredBeans secured,
        BeanOrigins origins,
        SecuringPostProcessor processor)
        implements StartupStep {
    private static final Log log = LogFactory.getLog(MethodCheck.class);
    private static final String TOO_EARLY =
            "The bean was registered ready-made, or created before authz could put a proxy around it, so its annotations would do nothing."
                    + " Declare it as an ordinary bean, and let any post-processor that needs it take an ObjectProvider.";
    private static final String NO_BEAN =
            "It is not a bean, so its annotations would do nothing. Declare it as a bean, and register that.";

    @Override
    public void check(Faults faults) {
        Faults found = new Faults();
        Set<Finding> findings = new LinkedHashSet<>();
        beans.getBeanNamesIterator().forEachRemaining(name -> visit(name, found, findings));
        if (!secured.isEnabled()) {
            if (!secured.all().isEmpty()) {
                log.warn("authz.method.enabled is false, so the security annotations are not enforced."
                        + " The first are on " + secured.all().get(0).type().getName());
            }
            return;
        }
        beans.getBeanProvider(RegisteredObjects.class).stream()
                .flatMap(objects -> objects.list().stream())
                .flatMap(object -> unenforced(object, null).stream())
                .forEach(type -> findings.add(error(type, "a registered servlet, filter or handler", NO_BEAN)));
        for (SecuredType type : secured.all()) {
            secured.check(type, found);
            findings.addAll(secured.review(type));
        }
        Stream.concat(secured.all().stream().map(SecuredType::type), proxiedByOthers())
                .distinct()
                .forEach(type -> findings.addAll(secured.selfCalls(type)));
        found.addAll(processor.finishStartup());
        faults.addAll(found.list());
        findings.addAll(processor.hidden());
        findings.addAll(secured.dormant());
        if (secured.all().stream().anyMatch(SecuredType::restrictsCallers)) {
            beans.getBeanProvider(Carrier.class).forEach(carrier -> {
                carrier.start();
                findings.addAll(carrier.gaps());
            });
            beans.getBeanProvider(AnnotationCheck.class).forEach(check -> findings.addAll(check.check()));
        }
        secured.setFindings(List.copyOf(findings));
        faults.addErrors(secured.lintFails() ? findings : List.of());
    }

    private static Finding error(SecuredType type, String text, String message) {
        return new Finding(Finding.Severity.ERROR, type.type().getName(), text, message);
    }

    private Stream<Class<?>> proxiedByOthers() {
        return Arrays.stream(beans.getSingletonNames())
                .map(beans::getSingleton)
                .filter(AopUtils::isAopProxy)
                .map(bean -> SecuredBeans.rootsOf(bean).get(0));
    }

    /** Where there are URL rules, their report has these findings too. */
    @Override
    public void passed() {
        if (beans.getBeanNamesForType(PolicyInForce.class).length == 0) {
            secured.findings().forEach(finding -> log.warn(finding.toString()));
        }
    }

    /** The annotations that an object has or was made with, if it does not enforce them. */
    private Optional<SecuredType> unenforced(Object bean, @Nullable SecuredType made) {
        return Optional.ofNullable(made)
                .or(() -> secured.ofBean(bean))
                .filter(type -> type.restrictsCallers()
                        && !(bean instanceof ScopedObject)
                        && !EnforcementProof.isEnforced(bean, type)
                        && !isTestDouble(bean));
    }

    private void visit(String name, Faults faults, Set<Finding> findings) {
        SecuredType made = origins.forget(name);
        boolean factory = beans.isFactoryBean(name);
        if (!processor.hasSeen(name) && beans.containsSingleton(name) && (!factory || mayHaveProduct(name))) {
            Object bean = beans.getBean(name);
            SecuredType type = unenforced(bean, made).orElse(null);
            if (type != null && (factory || secured.ofBean(bean).isEmpty())) {
                findings.add(error(type, "bean " + name, TOO_EARLY));
            } else if (type != null) {
                faults.add(type.type().getName(), "bean " + name, TOO_EARLY);
            }
        }
        if (!factory && (processor.hasSeen(name) || beans.containsSingleton(name))) {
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

    /** Whether a factory that was made early may have given a product early too. Asking for one would otherwise make it. */
    private boolean mayHaveProduct(String name) {
        Class<?> declared = beans.getType(name, false);
        return beans.isSingleton(name)
                && (beans.getDependentBeans(name).length > 0
                        || (declared != null && secured.ofClass(declared).isPresent()));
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
