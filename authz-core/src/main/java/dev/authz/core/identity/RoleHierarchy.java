package dev.authz.core.identity;

import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.identity.internal.HierarchyGraph;
import dev.authz.core.identity.internal.IdentityAccess;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How roles are spelt and which authorities imply which. In a line such as {@code ADMIN > STAFF}, a name without the
 * role prefix stands both for that role and for the authority as written.
 */
public final class RoleHierarchy {
    private static final String DEFAULT_PREFIX = "ROLE_";

    static {
        IdentityAccess.install(new IdentityAccess.Graphs() {
            @Override
            public HierarchyGraph of(RoleHierarchy hierarchy) {
                return hierarchy.graph;
            }

            @Override
            public RoleHierarchy with(String prefix, HierarchyGraph graph) {
                return new RoleHierarchy(prefix, graph);
            }
        });
    }

    private final String prefix;
    private final HierarchyGraph graph;

    private RoleHierarchy(String prefix, HierarchyGraph graph) {
        this.prefix = prefix;
        this.graph = graph;
    }

    /** Like {@link #of(String, List)} with the prefix {@code ROLE_}. */
    public static RoleHierarchy of(String... lines) {
        return of(DEFAULT_PREFIX, List.of(lines));
    }

    /**
     * Reads lines of the form {@code A > B} or {@code A > B > C}.
     *
     * @throws InvalidConfigurationException if a line is malformed or the lines form a cycle
     */
    public static RoleHierarchy of(String rolePrefix, List<String> lines) {
        List<Located> located = IntStream.range(0, lines.size())
                .mapToObj(i -> new Located(lines.get(i), "line " + (i + 1)))
                .toList();
        Faults faults = new Faults();
        HierarchyGraph graph = HierarchyGraph.read(rolePrefix, located, faults);
        faults.throwIfAny();
        return new RoleHierarchy(rolePrefix, graph);
    }

    public String getRolePrefix() {
        return prefix;
    }

    /** The authority that stands for a role, whether or not the name has the prefix already. */
    public String role(String name) {
        return HierarchyGraph.role(prefix, name);
    }

    /** Whether the caller holds the authority, directly or through one that implies it. */
    public boolean holds(Authentication caller, String authority) {
        if (caller.holdsDirectly(authority)) {
            return true;
        }
        for (String higher : graph.above(authority)) {
            if (caller.holdsDirectly(higher)) {
                return true;
            }
        }
        return graph.isWorkedOutFor(caller, authority);
    }

    /** The other authorities that imply this one. */
    public List<String> above(String authority) {
        return graph.allAbove(authority);
    }
}
