package dev.authz.boot.unpublished.internal;

import java.util.List;
import java.util.Optional;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.authorization.SingleResultAuthorizationManager;

/** Reads the settings of an AuthorizationManagerFactory, which only Spring Security 7 has. authz decides by them too. */
public final class ManagerFactories {
    static final String STANDARD = HeldObjects.SECURITY + "authorization.DefaultAuthorizationManagerFactory";

    private static final Proof PROOF = Proof.orRefuse(
            "Spring Security",
            AuthorizationManager.class,
            "the fields of DefaultAuthorizationManagerFactory",
            "authz would decide without the role prefix, role hierarchy and trust resolver of your factory bean.",
            ManagerFactories::trySpecimen);

    /**
     * What a factory gives the managers that it makes.
     *
     * @param rolePrefix empty for a factory of the application's
     * @param additional the managers that the factory puts before each one that it makes, such as required factors
     */
    public record FactorySettings(
            Optional<String> rolePrefix,
            List<RoleHierarchy> hierarchies,
            List<AuthenticationTrustResolver> trustResolvers,
            List<AuthorizationManager<?>> additional) {}

    private ManagerFactories() {}

    public static FactorySettings read(Object factory) {
        PROOF.require();
        return settingsOf(factory);
    }

    static FactorySettings settingsOf(Object factory) {
        return new FactorySettings(
                factory.getClass().getName().equals(STANDARD)
                        ? HeldObjects.of(factory, String.class).stream().findFirst()
                        : Optional.empty(),
                RoleHierarchies.heldBy(factory),
                HeldObjects.within(factory, AuthenticationTrustResolver.class, 1)
                        .toList(),
                HeldObjects.within(factory, AuthorizationManager.class, 1)
                        .<AuthorizationManager<?>>map(manager -> manager)
                        .toList());
    }

    private static void trySpecimen() {
        RoleHierarchy hierarchy = RoleHierarchyImpl.fromHierarchy("A > B");
        AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();
        AuthorizationManager<Object> additional = SingleResultAuthorizationManager.denyAll();
        DefaultAuthorizationManagerFactory<Object> factory = new DefaultAuthorizationManagerFactory<>();
        factory.setRolePrefix("P_");
        factory.setRoleHierarchy(hierarchy);
        factory.setTrustResolver(trust);
        factory.setAdditionalAuthorization(additional);
        Proof.expect(
                "a factory",
                new FactorySettings(Optional.of("P_"), List.of(hierarchy), List.of(trust), List.of(additional)),
                settingsOf(factory));
    }
}
