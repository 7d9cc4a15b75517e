package dev.authz.boot.method.internal;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.method.internal.SecuredMethod;
import dev.authz.core.method.internal.SecuredType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Knows which methods each kind of proxy can intercept. */
final class ProxyLimits {
    private static final String FINAL_CLASS =
            "A final class cannot be intercepted, so this would do nothing. Make the class neither final, sealed nor a record, or use it through interfaces that are not sealed; in Kotlin, make it open.";

    private ProxyLimits() {}

    static boolean wantsSubclass(SecuredType type, Class<?> beanClass, boolean byDefault) {
        if (Proxy.isProxyClass(beanClass) || ClassUtils.isLambdaClass(beanClass)) {
            return false;
        }
        Class<?>[] interfaces = ClassUtils.getAllInterfacesForClass(beanClass);
        Set<SecuredMethod> reachable = throughInterfaces(type, interfaces);
        // Spring MVC would not find a controller behind such a proxy.
        if (Modifier.isFinal(beanClass.getModifiers())
                && !AnnotatedElementUtils.hasAnnotation(beanClass, Controller.class)) {
            // Such a proxy could not be of a sealed type, and would drop out of its injection points.
            return reachable.isEmpty()
                    || (byDefault && Arrays.stream(interfaces).anyMatch(Class::isSealed));
        }
        return byDefault
                || Arrays.stream(beanClass.getMethods())
                        .anyMatch(method -> AnnotatedElementUtils.hasAnnotation(method, EventListener.class)
                                && !ClassUtils.getInterfaceMethodIfPossible(method, beanClass)
                                        .getDeclaringClass()
                                        .isInterface())
                || reachable.isEmpty()
                || type.methods().stream().anyMatch(method -> isPublicEntry(method) && !reachable.contains(method));
    }

    private static boolean isPublicEntry(SecuredMethod method) {
        return method.isAnnotatedItself() || Modifier.isPublic(method.method().getModifiers());
    }

    /** Reports each annotation that such a proxy would miss, and returns whether the proxy can be made at all. */
    static boolean check(SecuredType type, boolean subclass, Class<?>[] interfaces, Faults faults) {
        boolean sealedOff = subclass
                && (Modifier.isFinal(type.type().getModifiers()) || type.type().isSealed());
        Set<SecuredMethod> reachable = throughInterfaces(type, interfaces);
        for (SecuredMethod secured : type.methods()) {
            if (!secured.restrictsCallers()) {
                continue;
            }
            String obstacle = sealedOff ? FINAL_CLASS : obstacle(type.type(), secured, subclass, reachable);
            if (obstacle != null) {
                faults.add(sealedOff ? type.type().getName() : secured.place(), secured.annotations(), obstacle);
            }
        }
        return !sealedOff;
    }

    private static @Nullable String obstacle(
            Class<?> type, SecuredMethod secured, boolean subclass, Set<SecuredMethod> reachable) {
        Method method = secured.method();
        int modifiers = method.getModifiers();
        if (ReflectionUtils.isEqualsMethod(method) || ReflectionUtils.isHashCodeMethod(method)) {
            return "A proxy answers equals and hashCode itself, so this would do nothing. Remove it.";
        }
        if (!subclass) {
            return secured.isAnnotatedItself() && !reachable.contains(secured)
                    ? "The bean has an interface-based proxy and no interface declares this method, so it cannot be intercepted. Add it to one; or set spring.aop.proxy-target-class to true, with a class that is not final."
                    : null;
        }
        if (Modifier.isFinal(modifiers)) {
            return "A final method cannot be intercepted, so this would do nothing. Remove final"
                    + (secured.isAnnotatedItself() ? "." : ", or annotate the methods in place of the class.");
        }
        boolean packagePrivate = !Modifier.isPublic(modifiers) && !Modifier.isProtected(modifiers);
        return packagePrivate && !method.getDeclaringClass().getPackageName().equals(type.getPackageName())
                ? "A package-private method that is inherited from another package cannot be intercepted. Make it public or protected."
                : null;
    }

    private static Set<SecuredMethod> throughInterfaces(SecuredType type, Class<?>[] interfaces) {
        return Arrays.stream(interfaces)
                .filter(each -> !each.isSealed())
                .flatMap(each -> Arrays.stream(each.getMethods()))
                .flatMap(method -> Stream.ofNullable(type.find(method)))
                .collect(Collectors.toSet());
    }
}
