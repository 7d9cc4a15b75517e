package dev.authz.core.identity.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import org.jspecify.annotations.Nullable;

/** What authz itself needs of the public identity types, and users do not. Each type installs its part as it is loaded. */
@SuppressWarnings("NullAway.Init")
public final class IdentityAccess {
    /** Spring Security's token from which a caller was made, and the principal that was read from it. Copies of the caller keep it. */
    public record Origin(Object token, Object principal) {}

    /** Reads and sets a caller's origin. */
    public interface Origins {
        @Nullable
        Origin of(Authentication caller);

        Authentication with(Authentication caller, @Nullable Origin origin);

        Authentication signedIn(String name, AuthorityNames held, Origin origin);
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
        Origin origin = origins.of(caller);
        return origin == null ? null : origin.token();
    }

    /** Whether the caller still has the very principal that was read from their token. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean hasOriginsPrincipal(Authentication caller) {
        Origin origin = origins.of(caller);
        return origin != null && origin.principal() == caller.getPrincipal();
    }

    public static Authentication withOriginOf(Authentication caller, Authentication other) {
        return origins.with(caller, origins.of(other));
    }

    public static Authentication withOrigin(Authentication caller, Object token) {
        return origins.with(caller, new Origin(token, caller.getPrincipal()));
    }

    /** A fully signed-in caller who shares these authorities, and does not copy them. */
    public static Authentication signedIn(String name, @Nullable Object principal, AuthorityNames held, Object token) {
        // Its class installs the origins as it is loaded.
        Authentication.anonymous();
        return origins.signedIn(
                name, held, new Origin(token, principal != null ? principal : new NamedPrincipal(name)));
    }

    public static HierarchyGraph graphOf(RoleHierarchy hierarchy) {
        return graphs.of(hierarchy);
    }

    /** A hierarchy with the prefix of another, and this graph. */
    public static RoleHierarchy withGraph(RoleHierarchy hierarchy, HierarchyGraph graph) {
        return graphs.with(hierarchy.getRolePrefix(), graph);
    }
}
