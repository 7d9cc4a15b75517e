package dev.authz.boot.security.internal.move;

import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.unpublished.internal.CheckSettings;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.HierarchyGraph;
import dev.authz.core.identity.internal.IdentityAccess;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;

/**
 * The settings under which Spring Security evaluates an expression, held against those of authz.
 *
 * @param hierarchyBean the application's RoleHierarchy bean, which authz uses unless it has a hierarchy of its own
 */
record ExpressionSettings(
        ExpressionEnvironment environment,
        ChainRules chain,
        CheckSettings handler,
        @Nullable RoleHierarchy hierarchyBean,
        boolean resolvesBeans) {
    private HierarchyGraph ours() {
        return IdentityAccess.graphOf(environment.hierarchy());
    }

    private Optional<String> ourPrefix() {
        return Optional.of(environment.hierarchy().getRolePrefix());
    }

    boolean hasSamePrefix() {
        return handler.rolePrefix().equals(ourPrefix());
    }

    /** Either neither has one, or both use the bean. Under a prefix of its own, authz has one for the anonymous role. */
    boolean hasSameHierarchy() {
        return ours().above().isEmpty()
                && (ours().borrowed() == null
                        ? handler.hierarchies().isEmpty()
                        : hierarchyBean != null && handler.hierarchies().equals(List.of(hierarchyBean)));
    }

    /** Whether both answer {@code request.isUserInRole} alike. Spring Security's request knows no hierarchy. */
    boolean hasSameRequestRoles() {
        return ours().borrowed() == null
                && ours().above().values().stream().flatMap(List::stream).allMatch("ROLE_ANONYMOUS"::equals)
                && chain.requestRolePrefix().equals(ourPrefix());
    }

    /** False where the chain has servletApi off, so that its request asks the container for the user. */
    boolean requestKnowsCaller() {
        return chain.requestRolePrefix().isPresent();
    }

    boolean hasSameAnonymousName() {
        Authentication anonymous = AccessCheck.anonymousIn(chain);
        return anonymous.getPrincipal().equals(anonymous.getName());
    }
}
