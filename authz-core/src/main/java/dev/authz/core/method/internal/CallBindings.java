package dev.authz.core.method.internal;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.vote.Invocation;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;

/** Reads a method call for an expression. */
final class CallBindings implements Bindings {
    private static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();
    private static final Set<String> NAMING_ANNOTATIONS =
            Set.of("org.springframework.security.core.parameters.P", "org.springframework.data.repository.query.Param");

    private final Map<String, Integer> positions = new LinkedHashMap<>();
    private final String owner;
    private final boolean namesMissing;

    /** Names are those of the annotated declaration, or of the one that runs if the first has none. */
    CallBindings(Declaration declaration, Method implementation) {
        Method annotated = Objects.requireNonNullElse(declaration.method(), implementation);
        @Nullable String[] names = NAMES.getParameterNames(annotated);
        names = names != null ? names : NAMES.getParameterNames(implementation);
        this.owner = ClassUtils.getShortName(implementation.getDeclaringClass()) + "." + implementation.getName();
        this.namesMissing = names == null;
        for (int i = 0; i < annotated.getParameterCount(); i++) {
            for (Annotation annotation : annotated.getParameterAnnotations()[i]) {
                if (NAMING_ANNOTATIONS.contains(annotation.annotationType().getName())) {
                    positions.put(String.valueOf(AnnotationUtils.getValue(annotation)), i);
                }
            }
            // Kotlin gives no name to the continuation that a suspend function takes last.
            if (names != null && i < names.length && names[i] != null) {
                positions.putIfAbsent(names[i], i);
            }
        }
        for (int i = 0; i < annotated.getParameterCount(); i++) {
            positions.putIfAbsent("p" + i, i);
            positions.putIfAbsent("a" + i, i);
        }
    }

    Map<String, Integer> positions() {
        return positions;
    }

    List<String> check(Expression expression) {
        String hint = namesMissing
                ? " The class was compiled without parameter names: add the -parameters flag to javac."
                : "";
        return expression.checkVariables(positions.keySet(), owner).stream()
                .map(problem -> problem + hint)
                .toList();
    }

    @Override
    public @Nullable Object variable(Invocation invocation, String name) {
        return ((InterceptedCall) invocation).argument(Objects.requireNonNull(positions.get(name), name));
    }

    @Override
    public @Nullable Object returnObject(Invocation invocation) {
        return ((InterceptedCall) invocation).result();
    }

    @Override
    public @Nullable Object target(Invocation invocation) {
        return ((InterceptedCall) invocation).getTarget();
    }
}
