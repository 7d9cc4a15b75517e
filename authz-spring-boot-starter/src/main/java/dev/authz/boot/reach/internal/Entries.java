package dev.authz.boot.reach.internal;

import dev.authz.core.text.internal.Annotated;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.ExceptionHandler;

/** The methods of beans that a framework finds by their annotations or return types. */
final class Entries {
    private static final Pattern LISTENER = Pattern.compile("EventListener");
    private static final Pattern EXCEPTION_HANDLER = Pattern.compile("ExceptionHandler");

    /** A method, and the bean that has it. */
    record Entry(Target target, Method method) {}

    private final List<Entry> all;
    private final boolean anyGuarded;
    private final Map<String, List<Entry>> byAnnotation = new HashMap<>();

    Entries(Program program, Guards guards) {
        this.all = program.targets().stream()
                .filter(Target::isBean)
                .flatMap(target -> target.roots().stream()
                        .flatMap(root -> program.code.lineOf(root).stream())
                        .flatMap(Program::methodsOf)
                        .filter(method -> !method.isSynthetic())
                        .map(method -> new Entry(target, method)))
                .toList();
        this.anyGuarded = program.targets().stream().anyMatch(guards::anyOn);
    }

    boolean anyGuarded() {
        return anyGuarded;
    }

    List<Entry> annotated(Pattern simpleName) {
        return byAnnotation.computeIfAbsent(
                simpleName.pattern(),
                unused -> all.stream()
                        .filter(entry -> entry.method().getDeclaredAnnotations().length > 0
                                && Annotated.with(entry.method(), simpleName))
                        .toList());
    }

    /** The exception handlers that take this type. */
    List<Entry> handlersOf(Class<?> thrown) {
        return annotated(EXCEPTION_HANDLER).stream()
                .filter(entry -> {
                    ExceptionHandler named =
                            AnnotatedElementUtils.findMergedAnnotation(entry.method(), ExceptionHandler.class);
                    return Arrays.stream(
                                    named == null || named.value().length == 0
                                            ? entry.method().getParameterTypes()
                                            : named.value())
                            .anyMatch(type -> type.isAssignableFrom(thrown));
                })
                .toList();
    }

    Stream<Entry> returning(Class<?> type) {
        return all.stream().filter(entry -> type.isAssignableFrom(entry.method().getReturnType()));
    }

    /** Those that may hear an event of this class, or of any for null. */
    Stream<Entry> listenersOf(@Nullable Class<?> event) {
        Stream<Entry> byInterface = byAnnotation
                .computeIfAbsent(
                        "",
                        unused -> all.stream()
                                .filter(entry -> entry.method().getName().equals("onApplicationEvent"))
                                .toList())
                .stream();
        return Stream.concat(annotated(LISTENER).stream(), byInterface)
                .filter(entry -> event == null
                        || Arrays.stream(entry.method().getParameterTypes())
                                .allMatch(
                                        type -> type.isAssignableFrom(event) || type == PayloadApplicationEvent.class));
    }
}
