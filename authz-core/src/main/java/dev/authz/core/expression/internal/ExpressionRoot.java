package dev.authz.core.expression.internal;

import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.expression.internal.syntax.IpRange;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.internal.BuiltInVoter;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The vocabulary, for the parts of an expression that SpEL evaluates. SpEL calls these methods by name. */
public final class ExpressionRoot {
    private final ExpressionEnvironment environment;
    private final @Nullable Authentication caller;
    private final Invocation invocation;
    private final Bindings bindings;

    public ExpressionRoot(
            ExpressionEnvironment environment,
            @Nullable Authentication caller,
            Invocation invocation,
            Bindings bindings) {
        this.environment = environment;
        this.caller = caller;
        this.invocation = invocation;
        this.bindings = bindings;
    }

    public Authentication getAuthentication() {
        return BuiltInVoter.callerOf(caller, invocation);
    }

    public Object getPrincipal() {
        return getAuthentication().getPrincipal();
    }

    public Object getRequest() {
        return bindings.request(invocation);
    }

    public @Nullable Object getReturnObject() {
        return bindings.returnObject(invocation);
    }

    public @Nullable Object getThis() {
        return bindings.target(invocation);
    }

    public boolean permitAll() {
        return true;
    }

    public boolean denyAll() {
        return false;
    }

    public boolean isAuthenticated() {
        return getAuthentication().isAuthenticated();
    }

    public boolean authenticated() {
        return isAuthenticated();
    }

    public boolean isAnonymous() {
        return getAuthentication().isAnonymous();
    }

    public boolean anonymous() {
        return isAnonymous();
    }

    public boolean isFullyAuthenticated() {
        return getAuthentication().isFullyAuthenticated();
    }

    public boolean fullyAuthenticated() {
        return isFullyAuthenticated();
    }

    public boolean isRememberMe() {
        return getAuthentication().isRememberMe();
    }

    public boolean rememberMe() {
        return isRememberMe();
    }

    public boolean hasAuthority(String authority) {
        return environment
                .hierarchy()
                .holds(getAuthentication(), Objects.requireNonNull(authority, "The authority is null"));
    }

    public boolean hasAnyAuthority(String... authorities) {
        return Arrays.stream(authorities).anyMatch(this::hasAuthority);
    }

    public boolean hasAllAuthorities(String... authorities) {
        return authorities.length > 0 && Arrays.stream(authorities).allMatch(this::hasAuthority);
    }

    public boolean hasRole(String role) {
        return hasAuthority(environment.hierarchy().role(Objects.requireNonNull(role, "The role is null")));
    }

    public boolean hasAnyRole(String... roles) {
        return Arrays.stream(roles).anyMatch(this::hasRole);
    }

    public boolean hasAllRoles(String... roles) {
        return roles.length > 0 && Arrays.stream(roles).allMatch(this::hasRole);
    }

    public boolean hasIpAddress(String range) {
        return IpRange.parse(range).contains(bindings.remoteAddress(invocation));
    }

    public boolean hasPermission(@Nullable Object target, Object permission) {
        return permissions().hasPermission(getAuthentication(), target, permission);
    }

    public boolean hasPermission(@Nullable Object targetId, String targetType, Object permission) {
        return permissions().hasPermission(getAuthentication(), targetId, targetType, permission);
    }

    private PermissionEvaluator permissions() {
        return Objects.requireNonNull(environment.permissions(), "There is no PermissionEvaluator");
    }
}
