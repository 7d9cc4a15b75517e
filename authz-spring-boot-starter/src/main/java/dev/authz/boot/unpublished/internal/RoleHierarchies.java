package dev.authz.boot.unpublished.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;

/** Finds Spring Security's role hierarchies in its other objects, and lists the roles of its standard hierarchy. */
public final class RoleHierarchies {
    private static final Proof LISTING = Library.SECURITY.orWarn(
            "the map in RoleHierarchyImpl",
            "The hierarchy still decides, but the analysis and the console cannot list its roles.",
            () -> Proof.expect("A > B > C", Set.of("A", "B"), keysOf(RoleHierarchyImpl.fromHierarchy("A > B\nB > C"))));

    @SuppressWarnings("deprecation") // Spring Security 6.5 has only this setter.
    private static final Proof IN_HANDLER = Library.SECURITY.orWarn(
            "the role hierarchy of an expression handler",
            "Start-up cannot warn of a hierarchy that only a handler has.",
            () -> {
                RoleHierarchy hierarchy = RoleHierarchyImpl.fromHierarchy("A > B");
                DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
                handler.setRoleHierarchy(hierarchy);
                Proof.expect("a handler", List.of(hierarchy), heldBy(handler));
            });

    private RoleHierarchies() {}

    public static boolean canList(RoleHierarchy hierarchy) {
        return hierarchy.getClass() == RoleHierarchyImpl.class && LISTING.holds();
    }

    /** The authorities that include others. Empty unless {@link #canList} holds. */
    public static Set<String> higherRolesOf(RoleHierarchy hierarchy) {
        return canList(hierarchy) ? keysOf(hierarchy) : Set.of();
    }

    /** Takes any expression handler, also one for methods or of the application's own class. */
    public static List<RoleHierarchy> ofHandler(Object handler) {
        return IN_HANDLER.holds() ? heldBy(handler) : List.of();
    }

    /** Leaves out the NullRoleHierarchy that stands for none. */
    static List<RoleHierarchy> heldBy(Object holder) {
        return HeldObjects.within(holder, RoleHierarchy.class, 2)
                .filter(found -> !(found instanceof NullRoleHierarchy))
                .distinct()
                .toList();
    }

    private static Set<String> keysOf(RoleHierarchy hierarchy) {
        return HeldObjects.of(hierarchy).stream()
                .flatMap(part -> part instanceof Map<?, ?> map ? map.keySet().stream() : Stream.empty())
                .map(Object::toString)
                .collect(Collectors.toSet());
    }
}
