package dev.authz.core.method.internal;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One security annotation where it was written.
 *
 * @param name the annotation's simple name
 * @param method the annotated method, or null if the annotation is on the type
 * @param placeholder a {@code {name}} that Spring Security would fill in from a meta-annotation, if there is one
 */
record Declaration(
        AnnotationFamily family,
        String name,
        List<String> values,
        Class<?> owner,
        @Nullable Method method,
        @Nullable String placeholder) {
    static String placeOf(Class<?> owner, @Nullable Method method) {
        return owner.getName()
                + (method == null
                        ? ""
                        : "." + method.getName()
                                + Arrays.stream(method.getParameterTypes())
                                        .map(Class::getSimpleName)
                                        .collect(Collectors.joining(", ", "(", ")")));
    }

    String place() {
        return placeOf(owner, method);
    }

    String text() {
        return "@" + name
                + (values.isEmpty() ? "" : values.stream().collect(Collectors.joining("\", \"", "(\"", "\")")));
    }

    boolean permitsAll() {
        return name.equals("PermitAll");
    }

    boolean restricts() {
        return !permitsAll() && family != AnnotationFamily.DENIAL_HANDLER;
    }
}
