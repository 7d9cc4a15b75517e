package dev.authz.boot.unpublished.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.util.ClassUtils;

/** Reads the settings by which one of Spring Security's handlers evaluates the expression of a URL rule. */
public final class ExpressionHandlers {
    private static final Proof PROOF = Proof.orWarn(
            "Spring Security",
            SecurityExpressionHandler.class,
            "the fields of DefaultHttpSecurityExpressionHandler",
            "Its URL rules that are expressions cannot be imported.",
            ExpressionHandlers::trySpecimen);

    /**
     * What the functions of an expression go by.
     *
     * @param hierarchies empty where the handler has no role hierarchy
     * @param additional the managers that the handler's factory puts before each check, such as required factors
     */
    public record HandlerSettings(
            String rolePrefix,
            List<RoleHierarchy> hierarchies,
            List<AuthenticationTrustResolver> trustResolvers,
            List<AuthorizationManager<?>> additional) {}

    private ExpressionHandlers() {}

    /** Empty if the handler or its factory has a class of the application's, or cannot be read. */
    public static Optional<HandlerSettings> read(SecurityExpressionHandler<?> handler) {
        return HeldObjects.isSpringSecuritys(handler) && PROOF.holds() ? settingsOf(handler) : Optional.empty();
    }

    /** In Spring Security 7 a factory makes the handler's checks, and has the settings. */
    private static Optional<HandlerSettings> settingsOf(Object handler) {
        DirectFieldAccessor fields = new DirectFieldAccessor(handler);
        if (ClassUtils.isPresent(ManagerFactories.STANDARD, ExpressionHandlers.class.getClassLoader())) {
            ManagerFactories.FactorySettings factory = ManagerFactories.settingsOf(
                    Objects.requireNonNull(fields.getPropertyValue("authorizationManagerFactory")));
            return factory.rolePrefix()
                    .map(prefix -> new HandlerSettings(
                            prefix, factory.hierarchies(), factory.trustResolvers(), factory.additional()));
        }
        return Optional.of(new HandlerSettings(
                Objects.toString(fields.getPropertyValue("defaultRolePrefix"), ""),
                RoleHierarchies.heldBy(handler),
                HeldObjects.of(handler, AuthenticationTrustResolver.class),
                List.of()));
    }

    @SuppressWarnings("deprecation") // Spring Security 6.5 has only these setters.
    private static void trySpecimen() {
        RoleHierarchy hierarchy = RoleHierarchyImpl.fromHierarchy("A > B");
        AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();
        DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
        handler.setDefaultRolePrefix("P_");
        handler.setRoleHierarchy(hierarchy);
        handler.setTrustResolver(trust);
        Proof.expect(
                "a handler",
                Optional.of(new HandlerSettings("P_", List.of(hierarchy), List.of(trust), List.of())),
                settingsOf(handler));
    }
}
