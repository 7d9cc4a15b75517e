package dev.authz.boot.security.internal;

import dev.authz.core.identity.Authentication;
import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.util.function.SingletonSupplier;

/** Spring Security's PermissionEvaluator bean, as one of ours. */
@SuppressWarnings("NullAway") // Spring Security's own expressions pass a null target too.
record BridgedPermissions(Supplier<PermissionEvaluator> bean, Tokens tokens)
        implements dev.authz.core.expression.PermissionEvaluator {
    /** Null unless there is one such bean, or a primary one. Making it may take secured beans and so the engine, so that waits. */
    static @Nullable BridgedPermissions of(ListableBeanFactory beans, Tokens tokens) {
        ObjectProvider<PermissionEvaluator> provider = beans.getBeanProvider(PermissionEvaluator.class);
        return beans.getBeanNamesForType(PermissionEvaluator.class).length != 1 && provider.getIfUnique() == null
                ? null
                : new BridgedPermissions(SingletonSupplier.of(provider::getObject), tokens);
    }

    @Override
    public boolean hasPermission(Authentication caller, @Nullable Object target, Object permission) {
        return bean.get().hasPermission(tokens.tokenOf(caller), target, permission);
    }

    @Override
    public boolean hasPermission(Authentication caller, @Nullable Object id, String type, Object permission) {
        return bean.get().hasPermission(tokens.tokenOf(caller), (Serializable) id, type, permission);
    }
}
