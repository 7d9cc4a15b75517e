package dev.authz.boot.reach.internal;

import dev.authz.boot.code.internal.Body;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;

/** The code that libraries run on the objects they bind, write and store: accessors, callbacks, and the classes that annotations name. */
final class Carried {
    private static final Pattern ACCESSOR = Pattern.compile("(get|is|set)[A-Z].*|<init>");

    /** The checks that a library's work with one class may meet, and the classes that it goes on to. */
    record Effects(List<Check> checks, Set<Class<?>> onward) {}

    private final Program program;
    private final Map<Class<?>, Effects> effects = new HashMap<>();
    private final Map<Class<?>, List<Body>> entries = new HashMap<>();

    Carried(Program program) {
        this.program = program;
    }

    /** The classes that a type's own annotations and its members' name, as they do a validator, serializer, listener or subtype. */
    static Stream<Class<?>> namedByAnnotations(Class<?> type) {
        try {
            return Stream.concat(
                    Stream.concat(Stream.of(type), membersOf(type)).flatMap(Carried::namedBy),
                    Stream.ofNullable(type.getPermittedSubclasses()).flatMap(Arrays::stream))
                    .toList()
                    .stream();
        } catch (LinkageError | TypeNotPresentException namesAnAbsentLibrary) {
            return Stream.empty();
        }
    }

    private static Stream<AnnotatedElement> membersOf(Class<?> type) {
        return Stream.concat(Arrays.stream(type.getDeclaredFields()), Arrays.stream(type.getDeclaredMethods()));
    }

    static Stream<Class<?>> namedBy(AnnotatedElement element) {
        return element.getDeclaredAnnotations().length == 0
                ? Stream.empty()
                : MergedAnnotations.from(element).stream()
                        .flatMap(annotation -> classesIn(annotation.asMap(MergedAnnotation.Adapt.ANNOTATION_TO_MAP)));
    }

    private static Stream<Class<?>> classesIn(Object value) {
        if (value instanceof Map<?, ?> attributes) {
            return attributes.values().stream().flatMap(Carried::classesIn);
        }
        if (value instanceof Object[] several) {
            return Arrays.stream(several).flatMap(Carried::classesIn);
        }
        return value instanceof Class<?> type ? Stream.of(type) : Stream.empty();
    }

    /** The classes in a type such as {@code Page<Order>}. */
    static Stream<Class<?>> classesOf(ResolvableType type, int depth) {
        return depth == 0
                ? Stream.empty()
                : Stream.concat(
                        Stream.of(type.toClass()),
                        (type.isArray() ? Stream.of(type.getComponentType()) : Arrays.stream(type.getGenerics()))
                                .flatMap(part -> classesOf(part, depth - 1)));
    }

    /** The application's classes that a library meets next, when it works with this one. */
    List<Class<?>> partsOf(Class<?> type) {
        return program.code.lineOf(type).stream()
                .flatMap(each -> Stream.concat(namedByAnnotations(each), heldBy(each)))
                .filter(program.code::isOwn)
                .distinct()
                .toList();
    }

    Effects effectsOf(Class<?> type, Supplier<Effects> walk) {
        return effects.computeIfAbsent(type, unused -> walk.get());
    }

    private Stream<Class<?>> heldBy(Class<?> type) {
        try {
            // What is injected is called by the code, which is followed anyway.
            return Arrays.stream(type.getDeclaredFields())
                    .filter(field -> !Modifier.isStatic(field.getModifiers()))
                    .flatMap(field -> classesOf(ResolvableType.forField(field), 4))
                    .filter(held -> program.targetsOf(held.getName()).stream().noneMatch(Target::isBean))
                    .toList()
                    .stream();
        } catch (LinkageError | TypeNotPresentException namesAnAbsentLibrary) {
            return Stream.empty();
        }
    }

    /** The methods that it may call there, and that call anything themselves. */
    List<Body> entriesOf(Class<?> type) {
        return entries.computeIfAbsent(
                type,
                unused -> program.code
                        .bodiesOf(type)
                        .filter(body -> !body.sites().isEmpty()
                                && (ACCESSOR.matcher(body.name()).matches() || isAnnotated(body.method())))
                        .toList());
    }

    private static boolean isAnnotated(@Nullable Method method) {
        return method != null
                && Arrays.stream(method.getDeclaredAnnotations())
                        .anyMatch(
                                annotation -> annotation
                                        .annotationType()
                                        .getName()
                                        .matches(
                                                "(jakarta\\.(persistence|validation)|.*\\.jackson|org\\.springframework\\.data)\\..*"));
    }
}
