package dev.authz.core.expression.internal.sandbox;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** What a rule may never touch. The check at load and the sandbox at run time share it. */
public final class OffLimits {
    public static final String REMEDY =
            "Rules are data and may only read the caller and the request; put the logic in a bean and call it as @name.method(...).";

    // By name, since core does not depend on the servlet API or on a container.
    private static final Set<String> TYPES = Set.of(
            "java.lang.ClassLoader",
            "java.lang.ModuleLayer",
            "java.lang.Process",
            "java.lang.ProcessBuilder",
            "java.lang.ProcessHandle",
            "java.lang.Runtime",
            "java.lang.Thread",
            "java.lang.ThreadGroup",
            "java.lang.invoke.MethodHandle",
            "java.lang.reflect.AnnotatedElement",
            "java.lang.reflect.Type",
            "java.security.ProtectionDomain",
            "jakarta.servlet.AsyncContext",
            "jakarta.servlet.FilterConfig",
            "jakarta.servlet.RequestDispatcher",
            "jakarta.servlet.ServletConfig",
            "jakarta.servlet.ServletContext",
            "jakarta.servlet.ServletResponse",
            "org.springframework.beans.factory.BeanFactory",
            "org.springframework.core.io.ResourceLoader");
    private static final Set<String> MEMBERS = Set.of(
            "class",
            "classloader",
            "contextclassloader",
            "declaringclass",
            "forname",
            "protectiondomain",
            "servletcontext");

    private static final Set<String> BODY = Set.of("getReader", "getInputStream", "getPart", "getParts");
    private static final Pattern CHANGES = Pattern.compile(
            "(add|clear|compute|drain|merge|offer|poll|pop|push|put|remove|replace|retain|set|sort|take)([A-Z].*)?");
    private static final ClassValue<Boolean> CONTAINER = anySupertype(
            Set.of("java.util.Collection", "java.util.Map", "java.util.Map$Entry", "java.util.Iterator")::contains);
    private static final ClassValue<Boolean> FORBIDDEN = anySupertype(TYPES::contains);
    private static final ClassValue<Boolean> SERVLET = anySupertype(name -> name.startsWith("jakarta.servlet."));

    private OffLimits() {}

    public static boolean type(Class<?> type) {
        return FORBIDDEN.get(type);
    }

    /** Whether a property or method of this name leads to a forbidden type on just about any object. */
    public static boolean member(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return MEMBERS.contains(lower.startsWith("get") ? lower.substring(3) : lower);
    }

    /**
     * A rule may call no static method, nor Object's wait and notify, which are the ones that return nothing. Nor may it
     * change a collection or use up the request's body.
     */
    public static boolean callable(Method method) {
        Class<?> owner = method.getDeclaringClass();
        return !Modifier.isStatic(method.getModifiers())
                && !(owner == Object.class && method.getReturnType() == void.class)
                && !(CONTAINER.get(owner) && CHANGES.matcher(method.getName()).matches())
                && !(SERVLET.get(owner) && BODY.contains(method.getName()));
    }

    /** Whether the method would act on a request or session, as {@code logout} does, and not just read it. */
    public static boolean action(Class<?> owner, String method) {
        return SERVLET.get(owner) && !method.startsWith("get") && !method.startsWith("is");
    }

    private static ClassValue<Boolean> anySupertype(Predicate<String> test) {
        return new ClassValue<>() {
            @Override
            protected Boolean computeValue(Class<?> type) {
                if (type.isArray()) {
                    return get(type.getComponentType());
                }
                return test.test(type.getName())
                        || (type.getSuperclass() != null && get(type.getSuperclass()))
                        || Arrays.stream(type.getInterfaces()).anyMatch(this::get);
            }
        };
    }
}
