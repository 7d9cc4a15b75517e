package dev.authz.core.expression.internal;

import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.CoreBridge;
import org.jspecify.annotations.Nullable;

/**
 * All that expressions can reach in one application.
 *
 * @param requestType the type of {@code request}, or null where there is none
 * @param classLoader what {@code T(...)} in an annotation loads from
 */
public record ExpressionEnvironment(
        RoleHierarchy hierarchy,
        Beans beans,
        @Nullable PermissionEvaluator permissions,
        @Nullable Class<?> requestType,
        @Nullable ClassLoader classLoader,
        CoreBridge bridge) {
    public ExpressionEnvironment(
            RoleHierarchy hierarchy,
            Beans beans,
            @Nullable PermissionEvaluator permissions,
            @Nullable Class<?> requestType,
            @Nullable ClassLoader classLoader) {
        this(hierarchy, beans, permissions, requestType, classLoader, CoreBridge.NONE);
    }

    public ExpressionEnvironment withBeans(Beans others) {
        return new ExpressionEnvironment(hierarchy, others, permissions, requestType, classLoader, bridge);
    }
}
