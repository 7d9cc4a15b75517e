package dev.authz.boot.reach.internal;

import dev.authz.boot.code.internal.CodeBase;
import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpStatus;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.ResponseStatus;

/** Recognises code that may answer 401 or 403 by itself. */
final class Refusals {
    private static final List<String> STATUSES = List.of(
            "401",
            "403",
            "org.springframework.http.HttpStatus.UNAUTHORIZED",
            "org.springframework.http.HttpStatus.FORBIDDEN");
    private static final Pattern EXCEPTION = Pattern.compile(".*\\.(AccessDeniedException|AuthenticationException)");

    private static final Pattern QUALIFIED = Pattern.compile("[\\w$.]+");

    private Refusals() {}

    /** Whether a constant is such a status, or a field of the application's that is initialized with one. */
    static boolean isStatus(String constant, CodeBase code) {
        Field field = fieldOf(constant, code);
        return STATUSES.contains(constant)
                || (field != null
                        && code.of(field.getDeclaringClass()).bodies().values().stream()
                                .filter(body -> body.name().startsWith("<"))
                                .anyMatch(initializer -> STATUSES.stream()
                                        .anyMatch(status -> initializer
                                                .constants()
                                                .contains(field.getDeclaringClass()
                                                                .getName() + "." + field.getName() + "=" + status))));
    }

    /** The application's field that a constant names, if it does. */
    static @Nullable Field fieldOf(String constant, CodeBase code) {
        int dot = constant.lastIndexOf('.');
        Class<?> owner =
                dot > 0 && QUALIFIED.matcher(constant).matches() ? code.type(constant.substring(0, dot)) : null;
        try {
            return owner == null
                    ? null
                    : code.lineOf(owner).stream()
                            .flatMap(type ->
                                    Stream.ofNullable(ReflectionUtils.findField(type, constant.substring(dot + 1))))
                            .findFirst()
                            .orElse(null);
        } catch (IllegalStateException namesAnAbsentLibrary) {
            return null;
        }
    }

    static boolean isException(Class<?> type) {
        return Throwable.class.isAssignableFrom(type)
                && (declaresStatus(type) || Supertypes.namesOf(type).stream().anyMatch(EXCEPTION.asMatchPredicate()));
    }

    static boolean declaresStatus(AnnotatedElement element) {
        ResponseStatus status = AnnotatedElementUtils.findMergedAnnotation(element, ResponseStatus.class);
        return status != null && (status.code() == HttpStatus.FORBIDDEN || status.code() == HttpStatus.UNAUTHORIZED);
    }
}
