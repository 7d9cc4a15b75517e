package dev.authz.boot.engine.internal;

import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.engine.internal.SignInCheck;
import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.expression.internal.ForeignTypes;
import dev.authz.core.identity.RoleHierarchy;
import org.jspecify.annotations.Nullable;

/** What another library's beans add to the engine, where authz has nothing of its own. */
public interface ForeignHooks {
    RoleHierarchy hierarchy(Settings.Roles own);

    @Nullable
    PermissionEvaluator permissions();

    @Nullable
    SignInCheck signInCheck();

    ForeignTypes types();
}
