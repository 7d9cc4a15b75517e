package dev.authz.core.method.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.check.ResultUse;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.text.internal.Supertypes;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** When one method's {@code @PostAuthorize} can be judged. */
public final class ResultTiming {
    /** The moment to judge a result. */
    public enum When {
        NOW,
        ON_ARRIVAL,
        NEVER
    }

    public static final String OUT_OF_SIGHT =
            "The value of a %s cannot be judged before it is handed on. Return a plain value, a CompletableFuture or a Mono, or check each element in the method.";

    private final Condition expression;
    private final ResolvableType returned;
    private final Beans beans;
    private final Map<Class<?>, When> known = new ConcurrentHashMap<>();

    ResultTiming(Condition expression, ResolvableType returned, Beans beans) {
        this.expression = expression;
        this.returned = returned;
        this.beans = beans;
    }

    public When of(@Nullable Object result) {
        if (result == null || ResultKind.of(result.getClass()) == ResultKind.PLAIN) {
            return When.NOW;
        }
        return known.computeIfAbsent(result.getClass(), type -> {
            ResolvableType declared = returned;
            while (!declared.toClass().isAssignableFrom(type) && isWrapper(declared)) {
                declared = declared.getGeneric(0);
            }
            // A result that only happens to be a future or the like is judged as what it was declared to be.
            return isWrapper(declared) || declared.toClass() == Object.class
                    ? when(declared, isWrapper(declared) ? declared.toClass() : type, ResultKind.of(type))
                    : When.NOW;
        });
    }

    private When when(ResolvableType declared, Class<?> wrapper, ResultKind kind) {
        Class<?> value = declared.getGeneric(0).toClass();
        ResultUse use = ResultUse.of(expression, wrapper, kind == ResultKind.OUT_OF_SIGHT ? Void.class : value, beans);
        boolean possible = kind.canStandInFor(declared.toClass());
        boolean now = switch (use) {
            case NONE, WRAPPER -> true;
            case NULL_TEST -> !possible || value == Void.class;
            case VALUE -> false;
        };
        return now ? When.NOW : possible ? When.ON_ARRIVAL : When.NEVER;
    }

    private static boolean isWrapper(ResolvableType type) {
        return ResultKind.of(type.toClass()) != ResultKind.PLAIN;
    }

    private When when(ResolvableType declared) {
        return isWrapper(declared) ? when(declared, declared.toClass(), ResultKind.of(declared.toClass())) : When.NOW;
    }

    /** The declared type of what the expression will see. */
    ResolvableType judged() {
        ResolvableType type = returned;
        while (when(type) == When.ON_ARRIVAL) {
            type = type.getGeneric(0);
        }
        return type;
    }

    /** Says so if the value stays out of sight: an error where the expression is about it, and otherwise a warning. */
    Optional<Finding> check(String place, String text) {
        Class<?> type = judged().toClass();
        Class<?> body = judged().getGeneric(0).toClass();
        if (Supertypes.include(type, "org.springframework.http.HttpEntity")
                && ResultKind.of(body) != ResultKind.PLAIN
                && ResultUse.takesBodyForValue(expression, body)) {
            String message = "returnObject.body is the " + body.getSimpleName()
                    + " itself, and not its value. Return the entity inside a CompletableFuture or Mono, or check the value in the method.";
            return Optional.of(new Finding(Finding.Severity.WARNING, place, text, message));
        }
        if (ResultKind.of(type) == ResultKind.PLAIN
                || ResultKind.of(type).canStandInFor(type)
                || ResultUse.of(expression, type, Void.class, beans) == ResultUse.NONE) {
            return Optional.empty();
        }
        boolean never = when(judged()) == When.NEVER;
        String message = (never ? "" : "returnObject is the " + type.getSimpleName() + " itself. ")
                + OUT_OF_SIGHT.formatted(type.getSimpleName());
        return Optional.of(
                new Finding(never ? Finding.Severity.ERROR : Finding.Severity.WARNING, place, text, message));
    }
}
