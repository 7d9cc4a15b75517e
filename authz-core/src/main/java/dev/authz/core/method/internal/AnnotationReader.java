package dev.authz.core.method.internal;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;

/** Reads security annotations by name, so that neither JSR-250 nor Spring Security need be on the class path. */
public final class AnnotationReader {
    private final Predicate<String> wanted;
    private final Map<Class<?>, Boolean> relevantAnnotations = new ConcurrentHashMap<>();
    private final Map<Class<?>, Boolean> annotatedTypes = new ConcurrentHashMap<>();

    /** Reads only the annotation types whose names pass this test. */
    public AnnotationReader(Predicate<String> wanted) {
        this.wanted = wanted;
    }

    /** Whether the type itself or a method that it declares has one. It is asked of every bean, so it is quick. */
    boolean isAnnotated(Class<?> type) {
        return annotatedTypes.computeIfAbsent(
                type, unused -> !type.getName().startsWith("java.") && (hasAny(type) || hasAnyOnMethods(type)));
    }

    private boolean hasAnyOnMethods(Class<?> type) {
        try {
            return Arrays.stream(type.getDeclaredMethods()).anyMatch(this::hasAny);
        } catch (NoClassDefFoundError e) {
            // Spring's own classes mention optional libraries. For any other, not knowing must not pass for "none".
            if (type.getName().startsWith("org.springframework.")) {
                return false;
            }
            throw e;
        }
    }

    /** Whether the method has an annotation of this name, directly or as a meta-annotation. */
    static boolean has(Method method, String annotation) {
        return MergedAnnotations.from(method).isPresent(annotation);
    }

    private boolean hasAny(AnnotatedElement element) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (relevantAnnotations.computeIfAbsent(
                    annotation.annotationType(),
                    unused -> ours(MergedAnnotations.from(annotation)).findAny().isPresent())) {
                return true;
            }
        }
        return false;
    }

    private Stream<MergedAnnotation<Annotation>> ours(MergedAnnotations annotations) {
        return annotations.stream()
                .filter(found -> AnnotationFamily.of(found.getType().getName()) != null
                        && wanted.test(found.getType().getName()));
    }

    /** The annotations on a method, or on the type if that is null, directly or as meta-annotations. */
    List<Declaration> read(Class<?> owner, @Nullable Method method) {
        AnnotatedElement element = method == null ? owner : method;
        if (!hasAny(element)) {
            return List.of();
        }
        return ours(MergedAnnotations.from(element))
                .map(found -> declaration(found, owner, method))
                .toList();
    }

    private static Declaration declaration(
            MergedAnnotation<Annotation> found, Class<?> owner, @Nullable Method method) {
        Object value = found.getValue("value").orElse(new String[0]);
        List<String> values = value instanceof String[] several ? List.of(several) : List.of(value.toString());
        String placeholder = found.getMetaTypes().stream()
                .limit(found.getDistance())
                .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                .map(attribute -> "{" + attribute.getName() + "}")
                .filter(text -> values.stream().anyMatch(written -> written.contains(text)))
                .findFirst()
                .orElse(null);
        AnnotationFamily family =
                Objects.requireNonNull(AnnotationFamily.of(found.getType().getName()));
        return new Declaration(family, found.getType().getSimpleName(), values, owner, method, placeholder);
    }
}
