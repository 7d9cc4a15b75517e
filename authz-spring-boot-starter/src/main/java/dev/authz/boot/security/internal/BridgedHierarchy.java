package dev.authz.boot.security.internal;

import dev.authz.boot.unpublished.internal.RoleHierarchies;
import dev.authz.core.identity.internal.HierarchyGraph;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.core.authority.AuthorityUtils;

/** Spring Security's role hierarchy, fetched when it is first asked. */
record BridgedHierarchy(Supplier<RoleHierarchy> bean, BooleanSupplier exists) implements HierarchyGraph.Borrowed {
    private static final ThreadLocal<Boolean> ASKING = ThreadLocal.withInitial(() -> false);

    @Override
    public Collection<String> reached(Collection<String> held) {
        // The bean may be made from our hierarchy, and ask back.
        if (Boolean.TRUE.equals(ASKING.get())) {
            return held;
        }
        ASKING.set(true);
        try {
            return Tokens.namesOf(bean.get().getReachableGrantedAuthorities(AuthorityUtils.createAuthorityList(held)));
        } finally {
            ASKING.set(false);
        }
    }

    @Override
    public boolean isListed() {
        return exists.getAsBoolean() && RoleHierarchies.canList(bean.get());
    }

    @Override
    public @Nullable Map<String, Collection<String>> listed() {
        if (!isListed()) {
            return null;
        }
        return RoleHierarchies.higherRolesOf(bean.get()).stream()
                .collect(Collectors.toMap(role -> role, role -> reached(List.of(role))));
    }
}
