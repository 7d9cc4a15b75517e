package dev.authz.boot.security.internal;

import dev.authz.boot.engine.internal.HeldObjects;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.Finding;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.HierarchyGraph;
import dev.authz.core.identity.internal.IdentityAccess;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.authority.SimpleGrantedAuthority;

/** Spring Security's role hierarchy and prefix, wherever the application has given them to it. */
record TheirRoles(ListableBeanFactory beans) {
    /** The bean through which our hierarchy serves its checks. */
    static final String OURS_FOR_THEM = "authzHierarchyForSpringSecurity";

    private static final String DEFAULTS = "org.springframework.security.config.core.GrantedAuthorityDefaults";

    private Stream<Object> factories() {
        return RequiredFactors.factories(beans).stream().map(beans::getBean);
    }

    private Optional<org.springframework.security.access.hierarchicalroles.RoleHierarchy> hierarchy() {
        var type = org.springframework.security.access.hierarchicalroles.RoleHierarchy.class;
        List<String> names = Stream.of(beans.getBeanNamesForType(type, true, false))
                .filter(name -> !name.equals(OURS_FOR_THEM))
                .toList();
        if (!names.isEmpty()) {
            return Optional.of(names.size() == 1 ? beans.getBean(names.get(0), type) : beans.getBean(type));
        }
        return factories()
                .flatMap(holder -> TheirBeans.within(holder, type, 2))
                .filter(found -> !(found instanceof NullRoleHierarchy) && !(found instanceof OursForThem))
                .findFirst();
    }

    private Optional<String> prefix() {
        return Stream.concat(
                        TheirBeans.namesOf(beans, DEFAULTS).stream()
                                .map(name -> ((GrantedAuthorityDefaults) beans.getBean(name)).getRolePrefix()),
                        factories()
                                .filter(factory ->
                                        factory.getClass().getSimpleName().equals("DefaultAuthorizationManagerFactory"))
                                .flatMap(factory -> TheirBeans.within(factory, String.class, 1))
                                .filter(prefix -> !prefix.equals(Settings.Roles.DEFAULT_PREFIX)))
                .findFirst();
    }

    /** Our settings, with its beans for whatever those leave open. */
    RoleHierarchy merged(Settings.Roles own) {
        RoleHierarchy ours = RoleHierarchy.of(
                own.prefix() != null ? own.prefix() : prefix().orElse(Settings.Roles.DEFAULT_PREFIX), own.lines());
        HierarchyGraph graph = IdentityAccess.graphOf(ours);
        return !own.lines().isEmpty()
                ? ours
                : hierarchy()
                        .map(theirs -> listed(theirs)
                                .map(graph::and)
                                .orElseGet(() -> new HierarchyGraph(graph.above(), held -> reached(theirs, held))))
                        .map(joined -> IdentityAccess.withGraph(ours, joined))
                        .orElse(ours);
    }

    private static Collection<String> reached(
            org.springframework.security.access.hierarchicalroles.RoleHierarchy theirs, Collection<String> held) {
        return Tokens.namesOf(theirs.getReachableGrantedAuthorities(AuthorityUtils.createAuthorityList(held)));
    }

    /** What each authority implies. Only its standard hierarchy can be listed; any other is asked at each check. */
    private static Optional<Map<String, Collection<String>>> listed(
            org.springframework.security.access.hierarchicalroles.RoleHierarchy theirs) {
        return Optional.of(theirs).filter(hierarchy -> hierarchy.getClass() == RoleHierarchyImpl.class).stream()
                .flatMap(hierarchy -> HeldObjects.of(hierarchy).stream())
                .flatMap(part -> part instanceof Map<?, ?> map ? Stream.of(map.keySet()) : Stream.empty())
                .filter(keys -> keys.stream().allMatch(String.class::isInstance))
                .findFirst()
                .map(keys -> keys.stream()
                        .map(String.class::cast)
                        .collect(Collectors.toMap(Function.identity(), key -> reached(theirs, List.of(key)))));
    }

    /** Warns where both libraries have a prefix or a hierarchy, and those differ. */
    List<Finding> check(RoleHierarchy ours) {
        List<Finding> findings = new ArrayList<>();
        prefix().filter(prefix -> !prefix.equals(ours.getRolePrefix()))
                .ifPresent(prefix -> findings.add(differing(
                        "GrantedAuthorityDefaults",
                        "Its role prefix is '" + prefix + "' and ours is '" + ours.getRolePrefix() + "'.")));
        hierarchy()
                .flatMap(theirs -> difference(theirs, ours))
                .ifPresent(difference -> findings.add(differing("RoleHierarchy", difference)));
        return findings;
    }

    private static Optional<String> difference(
            org.springframework.security.access.hierarchicalroles.RoleHierarchy theirs, RoleHierarchy ours) {
        HierarchyGraph graph = IdentityAccess.graphOf(ours);
        Map<String, Collection<String>> listed = listed(theirs).orElse(null);
        if (listed == null) {
            return graph.workedOut() != null
                    ? Optional.empty()
                    : Optional.of("Its hierarchy cannot be listed, so it may differ from ours.");
        }
        Stream<String> onlyTheirs = listed.entrySet().stream()
                .flatMap(higher -> higher.getValue().stream()
                        .filter(lower -> !lower.equals(higher.getKey())
                                && !ours.above(lower).contains(higher.getKey()))
                        .map(lower -> "Only its hierarchy has " + higher.getKey() + " > " + lower + "."));
        // A bare name in one of our lines stands for a role and for an authority, and it is enough that either agrees.
        Stream<String> onlyOurs = graph.above().entrySet().stream()
                .flatMap(lower -> lower.getValue().stream()
                        .filter(higher -> !higher.equals("ROLE_ANONYMOUS")
                                && listed.entrySet().stream()
                                        .noneMatch(
                                                line -> ours.role(line.getKey()).equals(ours.role(higher))
                                                        && line.getValue().stream()
                                                                .map(ours::role)
                                                                .anyMatch(ours.role(lower.getKey())::equals)))
                        .map(higher -> "Only ours has " + ours.role(higher) + " > " + lower.getKey() + "."));
        return Stream.concat(onlyTheirs, onlyOurs).sorted().findFirst();
    }

    static Finding differing(String type, String difference) {
        return new Finding(
                Finding.Severity.WARNING,
                "Spring Security",
                "its " + type,
                difference
                        + " authz decides by its own, and Spring Security's checks by this one. Remove one of the two.");
    }

    /** Our hierarchy as one of its own. */
    record OursForThem(Supplier<RoleHierarchy> ours)
            implements org.springframework.security.access.hierarchicalroles.RoleHierarchy {
        @Override
        public Collection<? extends GrantedAuthority> getReachableGrantedAuthorities(
                Collection<? extends GrantedAuthority> held) {
            Set<String> names = new HashSet<>(Tokens.namesOf(held));
            List<GrantedAuthority> all = new ArrayList<>(held);
            IdentityAccess.graphOf(ours.get()).above().forEach((lower, higher) -> {
                if (!names.contains(lower) && !Collections.disjoint(names, higher)) {
                    all.add(new SimpleGrantedAuthority(lower));
                }
            });
            return all;
        }
    }
}
