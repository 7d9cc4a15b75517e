package dev.authz.core.method.internal;

import dev.authz.core.expression.internal.ExpressionUse;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
        if (method == null) {
            return owner.getName();
        }
        Stream<String> parameters = Stream.of(method.getParameterTypes()).map(Class::getSimpleName);
        return owner.getName() + "." + method.getName() + parameters.collect(Collectors.joining(", ", "(", ")"));
    }

    String place() {
        return placeOf(owner, method);
    }

    String text() {
        return "@" + name + (values.isEmpty() ? "" : "(\"" + String.join("\", \"", values) + "\")");
    }

    /** What an expression in this annotation may use. */
    ExpressionUse use() {
        return family == AnnotationFamily.POST ? ExpressionUse.AFTER_CALL : ExpressionUse.BEFORE_CALL;
    }

    /** Whether the other annotation stands in a subtype of this annotation's type. */
    boolean isAbove(Declaration other) {
        return owner != other.owner && owner.isAssignableFrom(other.owner);
    }

    boolean permitsAll() {
        return name.equals("PermitAll");
    }

    boolean restricts() {
        return !permitsAll() && family != AnnotationFamily.DENIAL_HANDLER;
    }
}
