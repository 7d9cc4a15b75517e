package dev.authz.boot.unpublished.internal;

import java.util.List;
import org.springframework.expression.Expression;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authorization.AuthorizationManager;

/** What one of Spring Security's authorization managers requires. {@link Managers} reads it. */
public sealed interface ManagerReading {
    /** {@code permitAll()} or {@code denyAll()}. */
    record Constant(boolean granted) implements ManagerReading {}

    /** Needs any or all of these authorities. Roles have their prefix, and no hierarchy is a NullRoleHierarchy. */
    record Authorities(List<String> names, boolean all, RoleHierarchy hierarchy) implements ManagerReading {}

    record SignIn(Kind kind, AuthenticationTrustResolver trust) implements ManagerReading {
        public enum Kind {
            AUTHENTICATED,
            FULLY_AUTHENTICATED,
            REMEMBER_ME,
            ANONYMOUS
        }
    }

    /** Needs an address, or one in a range such as 10.0.0.0/8. */
    record Address(String range) implements ManagerReading {}

    record WebExpression(Expression expression, SecurityExpressionHandler<?> handler) implements ManagerReading {}

    /** Has at least one member. */
    record AllOf(List<AuthorizationManager<?>> members) implements ManagerReading {}

    /** Has at least one member. */
    record AnyOf(List<AuthorizationManager<?>> members) implements ManagerReading {}

    record Not(AuthorizationManager<?> member) implements ManagerReading {}

    /** Answers as its delegate does, and records an observation. */
    record Wrapper(AuthorizationManager<?> delegate) implements ManagerReading {}

    /** A manager of the application's, or one of Spring Security's that authz cannot read. */
    record Unknown() implements ManagerReading {}
}
