package dev.authz.core.identity.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import org.jspecify.annotations.Nullable;

/** What authz itself needs of the public identity types, and users do not. Each type installs its part as it is loaded. */
@SuppressWarnings("NullAway.Init")
public final class IdentityAccess {
    /** Spring Security's token from which a caller, or the caller that it is a changed copy of, was made. */
    public interface Origins {
        @Nullable
        Object of(Authentication caller);

        boolean hasItsPrincipal(Authentication caller);

        Authentication with(Authentication caller, Object token);

        Authentication like(Authentication caller, Authentication other);

        Authentication of(String name, @Nullable Object principal, AuthorityNames held, Object token);
    }

    /** The graph behind a hierarchy. */
    public interface Graphs {
        HierarchyGraph of(RoleHierarchy hierarchy);

        RoleHierarchy with(String prefix, HierarchyGraph graph);
    }

    private static volatile Origins origins;
    private static volatile Graphs graphs;

    private IdentityAccess() {}

    public static void install(Origins access) {
        origins = access;
    }

    public static void install(Graphs access) {
        graphs = access;
    }

    public static @Nullable Object originOf(Authentication caller) {
        return origins.of(caller);
    }

    /** Whether the caller still has the very principal that was read from their token. */
    public static boolean hasOriginsPrincipal(Authentication caller) {
        return origins.hasItsPrincipal(caller);
    }

    public static Authentication withOriginOf(Authentication caller, Authentication other) {
        return origins.like(caller, other);
    }

    public static Authentication withOrigin(Authentication caller, Object token) {
        return origins.with(caller, token);
    }

    /** A fully signed-in caller who shares these authorities, and does not copy them. */
    public static Authentication signedIn(String name, @Nullable Object principal, AuthorityNames held, Object token) {
        // Its class installs the origins as it is loaded.
        Authentication.anonymous();
        return origins.of(name, principal, held, token);
    }

    public static HierarchyGraph graphOf(RoleHierarchy hierarchy) {
        return graphs.of(hierarchy);
    }

    /** A hierarchy with the prefix of another, and this graph. */
    public static RoleHierarchy withGraph(RoleHierarchy hierarchy, HierarchyGraph graph) {
        return graphs.with(hierarchy.getRolePrefix(), graph);
    }
}
