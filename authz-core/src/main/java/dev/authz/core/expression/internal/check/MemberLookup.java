package dev.authz.core.expression.internal.check;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Looks up at load the methods and properties that SpEL will look for at run time. */
public final class MemberLookup {
    private MemberLookup() {}

    /** The methods of this name that take so many arguments. */
    public static List<Method> methods(Class<?> owner, String name, int arguments) {
        return all(owner)
                .filter(method -> method.getName().equals(name))
                .filter(method -> method.isVarArgs()
                        ? arguments >= method.getParameterCount() - 1
                        : arguments == method.getParameterCount())
                .toList();
    }

    /** False only where the argument surely does not fit, and SpEL cannot convert it either. */
    static boolean mayTake(Method method, int position, Class<?> argument) {
        if (method.isVarArgs() && position >= method.getParameterCount() - 1) {
            return true;
        }
        return DefaultConversionService.getSharedInstance().canConvert(argument, method.getParameterTypes()[position]);
    }

    /** The type of a readable property, or null if there is none. */
    static @Nullable Class<?> property(Class<?> owner, String name) {
        List<Method> getters = getters(owner, name);
        if (!getters.isEmpty()) {
            return resultOf(getters);
        }
        return Arrays.stream(owner.getFields())
                .filter(field -> field.getName().equals(name))
                .findFirst()
                .map(field -> ClassUtils.resolvePrimitiveIfNecessary(field.getType()))
                .orElse(null);
    }

    /** The methods through which SpEL would read a property. */
    static List<Method> getters(Class<?> owner, String name) {
        return Stream.of("get" + StringUtils.capitalize(name), "is" + StringUtils.capitalize(name), "get" + name, name)
                .map(getter -> methods(owner, getter, 0))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** The type that all these overloads return, or Object if they differ. */
    static Class<?> resultOf(List<Method> methods) {
        Class<?> first = methods.get(0).getReturnType();
        if (methods.stream().anyMatch(method -> method.getReturnType() != first)) {
            return Object.class;
        }
        return first == void.class ? Void.class : ClassUtils.resolvePrimitiveIfNecessary(first);
    }

    static Set<String> methodNames(Class<?> owner) {
        return all(owner).map(Method::getName).collect(Collectors.toCollection(TreeSet::new));
    }

    static Set<String> propertyNames(Class<?> owner) {
        return all(owner)
                .filter(method -> method.getParameterCount() == 0)
                .map(method -> StringUtils.uncapitalize(method.getName().replaceFirst("^(get|is)(?=[A-Z])", "")))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Stream<Method> all(Class<?> owner) {
        Stream<Method> own = Arrays.stream(owner.getMethods());
        return owner.isInterface() ? Stream.concat(own, Arrays.stream(Object.class.getMethods())) : own;
    }
}
