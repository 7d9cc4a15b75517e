package dev.authz.boot.security.internal;

import dev.authz.boot.engine.internal.ForeignHooks;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** Spring Security's beans, as the engine takes them. */
record TheirHooks(
        ConfigurableListableBeanFactory beans,
        Tokens types,
        @Nullable RequiredFactors signInCheck) implements ForeignHooks {
    private static final Class<org.springframework.security.access.PermissionEvaluator> THEIRS =
            org.springframework.security.access.PermissionEvaluator.class;

    @Override
    public RoleHierarchy hierarchy(Settings.Roles own) {
        return new TheirRoles(beans).merged(own);
    }

    @Override
    public @Nullable PermissionEvaluator permissions() {
        var provider = beans.getBeanProvider(THEIRS);
        // Making it may take secured beans, and so the engine.
        var theirs = SingletonSupplier.of(provider::getObject);
        return beans.getBeanNamesForType(THEIRS).length != 1 && provider.getIfUnique() == null
                ? null
                : new PermissionEvaluator() {
                    @Override
                    @SuppressWarnings("NullAway") // Its own expressions pass a null target too.
                    public boolean hasPermission(Authentication caller, @Nullable Object target, Object permission) {
                        return theirs.obtain().hasPermission(types.tokenOf(caller), target, permission);
                    }

                    @Override
                    @SuppressWarnings("NullAway")
                    public boolean hasPermission(
                            Authentication caller, @Nullable Object id, String type, Object permission) {
                        return theirs.obtain()
                                .hasPermission(types.tokenOf(caller), (Serializable) id, type, permission);
                    }
                };
    }

    /** Warns where each library has an evaluator of its own. */
    List<Finding> checkPermissions() {
        Set<String> ours = Set.of(beans.getBeanNamesForType(PermissionEvaluator.class));
        return Stream.of(beans.getBeanNamesForType(THEIRS))
                .filter(name -> !ours.isEmpty() && !ours.contains(name))
                .map(name -> TheirRoles.differing(
                        "PermissionEvaluator", "The bean " + name + " may answer otherwise than ours."))
                .toList();
    }
}
