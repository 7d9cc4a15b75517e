package dev.authz.core.expression;

import dev.authz.core.identity.Authentication;
import org.jspecify.annotations.Nullable;

/** Answers {@code hasPermission} in expressions. Implementations must be safe for concurrent use; throwing denies. */
@FunctionalInterface
public interface PermissionEvaluator {
    /** Answers {@code hasPermission(target, permission)}. */
    boolean hasPermission(Authentication caller, @Nullable Object target, Object permission);

    /** Answers {@code hasPermission(id, type, permission)}. Unless overridden it throws, and so denies. */
    default boolean hasPermission(
            Authentication caller, @Nullable Object targetId, String targetType, Object permission) {
        throw new UnsupportedOperationException(
                getClass().getName()
                        + " does not answer hasPermission(id, type, permission). Override the method that takes a target type.");
    }
}
