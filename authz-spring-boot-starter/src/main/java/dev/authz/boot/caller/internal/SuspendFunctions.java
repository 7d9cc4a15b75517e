package dev.authz.boot.caller.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.text.internal.Annotated;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Binds to their caller the suspend functions that are secured, or that a framework starts. */
public final class SuspendFunctions implements Carrier {
    /** Whether Spring's proxies turn a suspend function into a Mono, which takes this library. */
    public static final boolean RUN_AS_MONOS =
            isPresent("kotlinx.coroutines.reactor.MonoKt") && isPresent("kotlin.reflect.full.KClasses");

    private static final boolean SPRING_CARRIES = isPresent("org.springframework.core.PropagationContextElement");
    private static final Pattern STARTED =
            Pattern.compile(".*(Mapping|Exchange|Listener|Handler|Scheduled|Tool|Operation)");
    private static final Pattern CARRIED_BY_SPRING =
            Pattern.compile("(Request|Schema|Batch|Entity)Mapping|HttpExchange|ExceptionHandler");

    private final Set<Finding> gaps = ConcurrentHashMap.newKeySet();

    private static boolean isPresent(String name) {
        return ClassUtils.isPresent(name, SuspendFunctions.class.getClassLoader());
    }

    /** Returns the bean, with a proxy if it needs one and has none. */
    public Object bind(Object bean, boolean secured, @Nullable ClassLoader loader) {
        Class<?> type = ClassUtils.getUserClass(AopProxyUtils.ultimateTargetClass(bean));
        if (!RUN_AS_MONOS || !KotlinDetector.isKotlinType(type) || bean instanceof ScopedObject) {
            return bean;
        }
        List<Method> methods =
                List.of(ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS));
        Method entry = methods.stream()
                .filter(SuspendFunctions::needsBinding)
                .findFirst()
                .orElse(null);
        if (entry == null && !secured) {
            return bean;
        }
        Advisor advisor = new DefaultPointcutAdvisor(
                new StaticMethodMatcherPointcut() {
                    @Override
                    public boolean matches(Method method, Class<?> targetClass) {
                        return KotlinDetector.isSuspendingFunction(method);
                    }
                },
                CoroutineCaller.ADVICE);

        String obstacle = Modifier.isFinal(type.getModifiers())
                ? "the class"
                : methods.stream()
                        .filter(SuspendFunctions::missesProxy)
                        .map(Method::getName)
                        .findFirst()
                        .orElse(null);
        if (entry != null && obstacle != null) {
            String message =
                    "When another request resumes it, it would call secured methods as that request's caller. To prevent that, authz needs a proxy, but "
                            + obstacle
                            + " is final or private. Make it open, as the kotlin-spring plugin does for annotated classes.";
            String place = type.getName() + "." + entry.getName();
            gaps.add(new Finding(Finding.Severity.ERROR, place, "a suspend function", message));
        }
        if (bean instanceof Advised proxy && !proxy.isFrozen()) {
            if (proxy.indexOf(CoroutineCaller.ADVICE) < 0) {
                proxy.addAdvisor(advisor);
            }
            return bean;
        }
        if (entry == null || obstacle != null) {
            return bean;
        }
        ProxyFactory factory = new ProxyFactory(bean);
        factory.setProxyTargetClass(true);
        factory.addAdvisor(advisor);
        return factory.getProxy(loader);
    }

    private static boolean needsBinding(Method method) {
        return KotlinDetector.isSuspendingFunction(method)
                && Annotated.with(method, STARTED)
                && !(SPRING_CARRIES
                        && Annotated.with(method, CARRIED_BY_SPRING)
                        && !CoroutineCaller.returnsFlow(method));
    }

    /** Such a function would run on the proxy itself, whose fields are empty. */
    private static boolean missesProxy(Method method) {
        int modifiers = method.getModifiers();
        return !Modifier.isStatic(modifiers)
                && (Modifier.isPrivate(modifiers) || Modifier.isFinal(modifiers))
                && !method.getDeclaringClass().getName().startsWith("org.springframework.")
                && (Annotated.with(method, Pattern.compile(STARTED + "|InitBinder|ModelAttribute"))
                        || Modifier.isPublic(modifiers));
    }

    @Override
    public List<Finding> gaps() {
        return List.copyOf(gaps);
    }
}
