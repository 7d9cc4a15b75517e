package dev.authz.boot.reach.internal;

import dev.authz.boot.code.internal.Body;
import dev.authz.boot.code.internal.CodeBase;
import dev.authz.core.text.internal.Supertypes;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ResponseStatus;

/** Recognises code that may answer 401 or 403 by itself. */
final class Refusals {
    private static final List<String> STATUSES = List.of(
            "401",
            "403",
            "org.springframework.http.HttpStatus.UNAUTHORIZED",
            "org.springframework.http.HttpStatus.FORBIDDEN");
    private static final Pattern EXCEPTION = Pattern.compile(".*\\.(AccessDeniedException|AuthenticationException)");

    private Refusals() {}

    /** Whether a constant is such a status, or a static field of the application's that was made with one. */
    static boolean isStatus(String constant, CodeBase code) {
        int dot = constant.lastIndexOf('.');
        Class<?> owner = dot > 0 && constant.matches("[\\w$.]+") ? code.type(constant.substring(0, dot)) : null;
        Body initializer =
                owner != null && code.isOwn(owner) ? code.of(owner).bodies().get("<clinit>()V") : null;
        return STATUSES.stream()
                .anyMatch(status -> status.equals(constant)
                        || (initializer != null && initializer.constants().contains(constant + "=" + status)));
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
