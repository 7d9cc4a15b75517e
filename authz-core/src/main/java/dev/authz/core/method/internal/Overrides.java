package dev.authz.core.method.internal;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.ResolvableType;

/** Sorts the methods of a class and its supertypes into groups that are one method to a caller. */
final class Overrides {
    /** A method's name and parameter types. */
    record Signature(String name, List<Class<?>> parameters) {
        static Signature erased(Method method) {
            return new Signature(method.getName(), List.of(method.getParameterTypes()));
        }
    }

    private final Map<Signature, Signature> sameAs = new HashMap<>();
    private final Map<Signature, List<Method>> groups = new LinkedHashMap<>();

    /** Takes the types from most to least specific, classes before interfaces, and the roots that bind their generics. */
    Overrides(Collection<Class<?>> types, List<Class<?>> roots) {
        List<Method> methods = types.stream()
                .flatMap(type -> Stream.of(type.getDeclaredMethods()).sorted(Comparator.comparing(Method::toString)))
                .filter(method -> (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0)
                .toList();
        for (Method method : methods) {
            Signature meant = method.isBridge()
                    ? Signature.erased(BridgeMethodResolver.findBridgedMethod(method))
                    : resolved(method, roots);
            join(Signature.erased(method), meant);
        }
        for (Method method : methods) {
            if (!method.isSynthetic()) {
                groups.computeIfAbsent(keyOf(method), key -> new ArrayList<>()).add(method);
            }
        }
    }

    private static Signature resolved(Method method, List<Class<?>> roots) {
        Class<?> root = roots.stream()
                .filter(method.getDeclaringClass()::isAssignableFrom)
                .findFirst()
                .orElseThrow();
        List<Class<?>> parameters = new ArrayList<>();
        for (int i = 0; i < method.getParameterCount(); i++) {
            parameters.add(ResolvableType.forMethodParameter(method, i, root).resolve(method.getParameterTypes()[i]));
        }
        return new Signature(method.getName(), parameters);
    }

    private void join(Signature one, Signature other) {
        if (!keyOf(one).equals(keyOf(other))) {
            sameAs.put(keyOf(one), keyOf(other));
        }
    }

    /** The same for a method, its overrides and their bridges. */
    Signature keyOf(Method method) {
        return keyOf(Signature.erased(method));
    }

    private Signature keyOf(Signature signature) {
        Signature next = sameAs.get(signature);
        return next == null ? signature : keyOf(next);
    }

    /** Each group, with the method that runs first. */
    Map<Signature, List<Method>> groups() {
        return groups;
    }
}
