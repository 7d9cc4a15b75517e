package dev.authz.boot.method.internal;

import dev.authz.boot.caller.internal.SuspendFunctions;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.intercept.AfterInvocationProvider;
import dev.authz.core.method.internal.SecuredType;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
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
    private final BeanOrigins origins;
    private final SuspendFunctions coroutines;
    private final boolean subclassByDefault;
    private final Set<String> seen = ConcurrentHashMap.newKeySet();
    private final Set<String> securedEarly = ConcurrentHashMap.newKeySet();
    private final Queue<Finding> startupFaults = new ConcurrentLinkedQueue<>();
    private final Queue<Finding> hidden = new ConcurrentLinkedQueue<>();
    private volatile boolean started;

    SecuringPostProcessor(
            ConfigurableListableBeanFactory beans,
            SecuredBeans secured,
            BeanOrigins origins,
            SuspendFunctions coroutines,
            boolean subclassByDefault) {
        this.origins = origins;
        this.coroutines = coroutines;
        this.beans = beans;
        this.secured = secured;
        this.subclassByDefault = subclassByDefault;
    }

    /** After Spring's own proxy creator, and before the processors that keep hold of a bean, as scheduling does. */
    @Override
    public int getOrder() {
        return Ordered.LOWEST_PRECEDENCE - 100;
    }

    /** Asked only ahead of time, where making the proxy's class has it written out. */
    @Override
    public Class<?> determineBeanType(Class<?> beanClass, String name) {
        SecuredType type = beanClass.isInterface() || beanClass != ClassUtils.getUserClass(beanClass)
                ? null
                : secured.ofClass(beanClass).orElse(null);
        if (type == null
                || !secured.isEnabled()
                || !ProxyLimits.wantsSubclass(type, beanClass, subclassByDefault)
                || !ProxyLimits.check(type, true, new Class<?>[0], new Faults())) {
            return beanClass;
        }
        ProxyFactory factory = new ProxyFactory();
        factory.setTargetClass(beanClass);
        factory.setInterfaces(ClassUtils.getAllInterfacesForClass(beanClass));
        factory.setProxyTargetClass(true);
        addChecks(factory, type);
        return factory.getProxyClass(beans.getBeanClassLoader());
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        securedEarly.add(name);
        return process(bean, name);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (securedEarly.remove(name)) {
            // The context hands out the early reference, and not what the post-processors return now.
            origins.forget(name);
            return bean;
        }
        return process(bean, name);
    }

    private Object process(Object bean, String name) {
        seen.add(name);
        // A scoped proxy only finds its target, which is a bean of its own.
        Object result = bean instanceof ScopedObject ? bean : secure(bean, name, origins.of(name));
        return coroutines.bind(result, isSecured(result), beans.getBeanClassLoader());
    }

    /** The annotations that the bean was {@code made} with hold even if a wrapper hides them. */
    Object secure(Object bean, String name, @Nullable SecuredType made) {
        SecuredType visible = secured.ofBean(bean).orElse(null);
        if (made == null || (visible != null && made.type().isAssignableFrom(visible.type())) || !secured.isEnabled()) {
            return secureAs(visible, bean, name, false);
        }
        // A wrapper's class may have annotations of its own. A JDK proxy shows only those of the interfaces.
        Object wrapper = Proxy.isProxyClass(bean.getClass()) || visible == null || !visible.isAnnotatedInItsClass()
                ? bean
                : secureAs(visible, bean, name, false);
        Faults faults = new Faults();
        Class<?>[] interfaces = ClassUtils.getAllInterfaces(bean);
        ProxyLimits.check(made, false, interfaces, faults);
        if (faults.count() == 0 && Arrays.stream(interfaces).anyMatch(each -> each.isAssignableFrom(made.type()))) {
            return secureAs(made, wrapper, name, true);
        }
        String message = "A post-processor has put a " + bean.getClass().getName()
                + " in the bean's place, which has no interface for each secured method, so the annotations would do nothing. Give it those interfaces, or keep that post-processor off this bean.";
        Finding finding = new Finding(Finding.Severity.ERROR, made.type().getName(), "bean " + name, message);
        if (started && secured.lintFails()) {
            throw new InvalidConfigurationException(List.of(finding));
        }
        hidden.add(finding);
        return wrapper;
    }

    private Object secureAs(@Nullable SecuredType type, Object bean, String name, boolean behindWrapper) {
        if (type == null
                || (type.methods().isEmpty() && type.faults().isEmpty())
                || (behindWrapper ? enforces(bean, type) : isSecured(bean))
                || !secured.isEnabled()) {
            return bean;
        }
        boolean subclass = !behindWrapper
                && (bean instanceof Advised
                        ? !AopUtils.isJdkDynamicProxy(bean)
                        : ProxyLimits.wantsSubclass(type, bean.getClass(), subclassByDefault));
        Class<?>[] interfaces = ClassUtils.getAllInterfaces(bean);
        Faults faults = new Faults();
        boolean possible = ProxyLimits.check(type, subclass, interfaces, faults);
        if (bean instanceof Advised proxy && proxy.isFrozen()) {
            String message = "Its proxy is frozen, so the checks cannot be added to it. Do not freeze it.";
            faults.add(type.type().getName(), "bean " + name, message);
            possible = false;
        }
        if (started) {
            secured.check(type, faults);
            faults.addErrors(secured.lintFails() ? secured.review(type) : List.of());
            faults.throwIfAny();
        }
        startupFaults.addAll(faults.list());
        if (!possible) {
            return bean;
        }

        if (bean instanceof Advised proxy) {
            addChecks(proxy, type);
            return bean;
        }
        if (!subclass && !behindWrapper && beans.containsBeanDefinition(name)) {
            // Spring looks there for the listeners that an interface hides, and names those that it cannot reach.
            beans.getMergedBeanDefinition(name)
                    .setAttribute(AutoProxyUtils.ORIGINAL_TARGET_CLASS_ATTRIBUTE, bean.getClass());
        }
        ProxyFactory factory = new ProxyFactory(bean);
        factory.setProxyTargetClass(subclass);
        addChecks(factory, type);
        return factory.getProxy(beans.getBeanClassLoader());
    }

    private void addChecks(Advised proxy, SecuredType type) {
        boolean hasProviders = beans.getBeanNamesForType(AfterInvocationProvider.class, true, false).length > 0;
        AdviceOrder.insert(proxy, type, new MethodSecurityInterceptor(type, secured, beans), hasProviders);
    }

    /** Whether checks are in this proxy already, or in one that it wraps. */
    static boolean isSecured(@Nullable Object bean) {
        return checksOf(bean).findAny().isPresent();
    }

    static boolean enforces(Object bean, SecuredType type) {
        return checksOf(bean).anyMatch(checks -> checks.enforces(type));
    }

    static Stream<MethodSecurityInterceptor> checksOf(@Nullable Object bean) {
        if (!(bean instanceof Advised proxy)) {
            return Stream.empty();
        }
        Stream<MethodSecurityInterceptor> own = Arrays.stream(proxy.getAdvisors())
                .map(Advisor::getAdvice)
                .filter(MethodSecurityInterceptor.class::isInstance)
                .map(MethodSecurityInterceptor.class::cast);
        return Stream.concat(own, checksOf(AopProxyUtils.getSingletonTarget(bean)));
    }

    /** The beans whose annotations a wrapper keeps from being enforced. */
    List<Finding> hidden() {
        return List.copyOf(hidden);
    }

    boolean hasSeen(String name) {
        return seen.contains(name);
    }

    /** Checks the class of a bean that does not exist yet, such as a lazy or prototype one. */
    void checkAhead(SecuredType type, Faults faults) {
        ProxyLimits.check(
                type,
                ProxyLimits.wantsSubclass(type, type.type(), subclassByDefault),
                ClassUtils.getAllInterfacesForClass(type.type()),
                faults);
    }

    /** Returns the faults so far. From now on, a faulty bean fails as it is made. */
    List<Finding> finishStartup() {
        started = true;
        return List.copyOf(startupFaults);
    }
}
