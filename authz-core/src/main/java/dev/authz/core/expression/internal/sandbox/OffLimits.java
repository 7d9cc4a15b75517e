package dev.authz.core.expression.internal.sandbox;

import dev.authz.core.text.internal.PackageRoots;
import dev.authz.core.text.internal.Supertypes;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;

/** The machinery that a rule may not even hold or hand to a bean. What it may call is the {@link AllowList}. */
public final class OffLimits {
    private static final String REMEDY =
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

    private static final ClassValue<Boolean> FORBIDDEN = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return type.isArray()
                    ? get(type.getComponentType())
                    : !Collections.disjoint(Supertypes.namesOf(type), TYPES);
        }
    };

    private OffLimits() {}

    /** The words that refuse something, such as {@code T(...)}. */
    public static String refusal(String what) {
        return "A rule may not use " + what + ". " + REMEDY;
    }

    /** The same for a member of a type. The annotation is named before the general advice, since the log clips a long message. */
    public static String refusal(String member, Class<?> owner) {
        return PackageRoots.isPlatform(owner)
                ? refusal(member)
                : refusal(member + ". If that is a method of yours and only reads, mark it @CallableFromRules");
    }

    public static boolean type(Class<?> type) {
        return FORBIDDEN.get(type);
    }

    /** Whether a property or method of this name leads to a forbidden type on just about any object. */
    public static boolean member(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return MEMBERS.contains(lower.startsWith("get") ? lower.substring(3) : lower);
    }
}
