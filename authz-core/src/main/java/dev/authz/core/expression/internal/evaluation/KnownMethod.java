package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.sandbox.AllowList;
import dev.authz.core.expression.internal.sandbox.Sandbox;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A method as it is called on objects of one class, with what the allow-list says to that. */
final class KnownMethod {
    final Class<?> type;
    private final Method method;
    private final AllowList allowed;
    private final String member;

    /** Takes how a refusal names it. */
    KnownMethod(Class<?> type, Method found, String member) {
        this.type = type;
        this.method = ClassUtils.getPubliclyAccessibleMethodIfPossible(found, type);
        this.allowed = AllowList.of(type, found);
        this.member = member;
        ReflectionUtils.makeAccessible(method);
    }

    /** Throws unless the expression may call it on this object. */
    void check(SpelContext context, Object target) {
        if (context.sandboxed()) {
            Sandbox.admit(target);
            Sandbox.check(context, target, allowed, member);
        }
    }

    @Nullable
    Object call(SpelContext context, Object target, @Nullable Object[] arguments) {
        try {
            return context.admitted(method.invoke(target, arguments));
        } catch (ReflectiveOperationException e) {
            // An Error too ends only this decision, as under SpEL.
            throw e.getCause() instanceof RuntimeException thrown
                    ? thrown
                    : new IllegalStateException(member + " failed", Objects.requireNonNullElse(e.getCause(), e));
        }
    }
}
