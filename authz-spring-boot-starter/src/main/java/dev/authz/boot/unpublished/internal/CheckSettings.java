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
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.util.ClassUtils;

/**
 * The settings that an expression handler, or Spring Security 7's AuthorizationManagerFactory, gives to the checks that it makes.
 *
 * @param rolePrefix empty for a factory of the application's
 * @param hierarchies empty where there is no role hierarchy
 * @param additional the managers that a factory puts before each check, such as required factors
 */
public record CheckSettings(
        Optional<String> rolePrefix,
        List<RoleHierarchy> hierarchies,
        List<AuthenticationTrustResolver> trustResolvers,
        List<AuthorizationManager<?>> additional) {
    private static final String STANDARD_FACTORY =
            Library.SECURITY_PACKAGE + "authorization.DefaultAuthorizationManagerFactory";

    private static final Proof FACTORY = Library.SECURITY.orRefuse(
            "the fields of DefaultAuthorizationManagerFactory",
            "authz would decide without the role prefix, role hierarchy and trust resolver of your factory bean.",
            CheckSettings::tryFactory);

    private static final Proof HANDLER = Library.SECURITY.orWarn(
            "the fields of DefaultHttpSecurityExpressionHandler",
            "Its URL rules that are expressions cannot be imported.",
            CheckSettings::tryHandler);

    /** Stops start-up if the factory cannot be read, since authz decides by these settings too. */
    public static CheckSettings ofFactory(Object factory) {
        FACTORY.require();
        return readFactory(factory);
    }

    /** Empty if the handler or its factory has a class of the application's, or cannot be read. */
    public static Optional<CheckSettings> ofHandler(SecurityExpressionHandler<?> handler) {
        return Library.isSpringSecuritys(handler) && HANDLER.holds()
                ? Optional.of(readHandler(handler)).filter(read -> read.rolePrefix.isPresent())
                : Optional.empty();
    }

    private static CheckSettings readFactory(Object factory) {
        boolean standard = factory.getClass().getName().equals(STANDARD_FACTORY);
        return new CheckSettings(
                standard ? HeldObjects.of(factory, String.class).stream().findFirst() : Optional.empty(),
                RoleHierarchies.heldBy(factory),
                HeldObjects.within(factory, AuthenticationTrustResolver.class, 1)
                        .toList(),
                HeldObjects.within(factory, AuthorizationManager.class, 1)
                        .<AuthorizationManager<?>>map(manager -> manager)
                        .toList());
    }

    /** In Spring Security 7 a factory makes the handler's checks, and has the settings. */
    private static CheckSettings readHandler(Object handler) {
        DirectFieldAccessor fields = new DirectFieldAccessor(handler);
        if (ClassUtils.isPresent(STANDARD_FACTORY, CheckSettings.class.getClassLoader())) {
            return readFactory(Objects.requireNonNull(fields.getPropertyValue("authorizationManagerFactory")));
        }
        return new CheckSettings(
                Optional.of(Objects.toString(fields.getPropertyValue("defaultRolePrefix"), "")),
                RoleHierarchies.heldBy(handler),
                HeldObjects.of(handler, AuthenticationTrustResolver.class),
                List.of());
    }

    private static CheckSettings specimen(List<AuthorizationManager<?>> additional) {
        RoleHierarchy hierarchy = RoleHierarchyImpl.fromHierarchy("A > B");
        AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();
        return new CheckSettings(Optional.of("P_"), List.of(hierarchy), List.of(trust), additional);
    }

    private static void tryFactory() {
        AuthorizationManager<Object> additional = SingleResultAuthorizationManager.denyAll();
        CheckSettings given = specimen(List.of(additional));
        DefaultAuthorizationManagerFactory<Object> factory = new DefaultAuthorizationManagerFactory<>();
        factory.setRolePrefix("P_");
        factory.setRoleHierarchy(given.hierarchies.get(0));
        factory.setTrustResolver(given.trustResolvers.get(0));
        factory.setAdditionalAuthorization(additional);
        Proof.expect("a factory", given, readFactory(factory));
    }

    @SuppressWarnings("deprecation") // Spring Security 6.5 has only these setters.
    private static void tryHandler() {
        CheckSettings given = specimen(List.of());
        DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
        handler.setDefaultRolePrefix("P_");
        handler.setRoleHierarchy(given.hierarchies.get(0));
        handler.setTrustResolver(given.trustResolvers.get(0));
        Proof.expect("a handler", given, readHandler(handler));
    }
}
