package dev.authz.boot.security.internal;

import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.unpublished.internal.CheckSettings;
import dev.authz.boot.unpublished.internal.RoleHierarchies;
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
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.util.function.SingletonSupplier;

/** Spring Security's role hierarchy and prefix, wherever the application has given them to it. */
record BridgedRoles(ConfigurableListableBeanFactory beans) {
    /** The bean through which our hierarchy serves Spring Security's checks. */
    static final String LENT_HIERARCHY = "authzHierarchyForSpringSecurity";

    private static final String HANDLER = "access.expression.SecurityExpressionHandler";
    private static final String HIERARCHY = "access.hierarchicalroles.RoleHierarchy";
    private static final String DEFAULTS = "config.core.GrantedAuthorityDefaults";
    private static final Class<org.springframework.security.access.hierarchicalroles.RoleHierarchy> HIERARCHY_TYPE =
            org.springframework.security.access.hierarchicalroles.RoleHierarchy.class;

    /** The factories that serve URLs and methods alike. */
    private Stream<CheckSettings> factories() {
        return SecurityBeans.namesOf(beans, SecurityBeans.FACTORY).stream()
                .filter(name -> SecurityBeans.argumentOf(beans, name, SecurityBeans.FACTORY) == Object.class)
                .map(name -> CheckSettings.ofFactory(beans.getBean(name)));
    }

    /** The hierarchies that a factory, an expression handler or a hierarchy bean stands for. */
    private List<?> hierarchiesOf(String name) {
        Object bean = beans.getBean(name);
        if (HIERARCHY_TYPE.isInstance(bean)) {
            return bean instanceof NullRoleHierarchy ? List.of() : List.of(bean);
        }
        boolean isFactory = SecurityBeans.namesOf(beans, SecurityBeans.FACTORY).contains(name);
        return isFactory ? CheckSettings.ofFactory(bean).hierarchies() : RoleHierarchies.ofHandler(bean);
    }

    private Optional<BridgedHierarchy> hierarchy() {
        List<String> names = SecurityBeans.namesOf(beans, HIERARCHY).stream()
                .filter(name -> !name.equals(LENT_HIERARCHY))
                .toList();
        if (names.isEmpty()) {
            return factories()
                    .flatMap(factory -> factory.hierarchies().stream())
                    .filter(found -> !(found instanceof LentHierarchy))
                    .findFirst()
                    .map(found -> new BridgedHierarchy(() -> found, () -> true));
        }
        // Making the bean may take secured beans, and so the engine.
        return Optional.of(new BridgedHierarchy(
                SingletonSupplier.of(() -> names.size() == 1
                        ? beans.getBean(names.get(0), HIERARCHY_TYPE)
                        : beans.getBeanProvider(HIERARCHY_TYPE).getIfUnique(NullRoleHierarchy::new)),
                () -> names.stream().allMatch(beans::containsSingleton)));
    }

    private Optional<String> prefix() {
        List<String> defaults = SecurityBeans.namesOf(beans, DEFAULTS);
        if (!defaults.isEmpty()) {
            return Optional.of(((GrantedAuthorityDefaults) beans.getBean(defaults.get(0))).getRolePrefix());
        }
        return factories()
                .flatMap(factory -> factory.rolePrefix().stream())
                .filter(prefix -> !prefix.equals(Settings.Roles.DEFAULT_PREFIX))
                .findFirst();
    }

    /** Our settings, with Spring Security's beans for whatever those leave open. */
    RoleHierarchy merged(Settings.Roles own) {
        String prefix = own.prefix() != null ? own.prefix() : prefix().orElse(Settings.Roles.DEFAULT_PREFIX);
        RoleHierarchy ours = RoleHierarchy.of(prefix, own.lines());
        BridgedHierarchy bridged = own.lines().isEmpty() ? hierarchy().orElse(null) : null;
        HierarchyGraph graph = new HierarchyGraph(IdentityAccess.graphOf(ours).above(), bridged, null);
        boolean borrowed = own.prefix() == null && !prefix.equals(Settings.Roles.DEFAULT_PREFIX);
        return IdentityAccess.withGraph(ours, borrowed ? graph.borrowing(prefix, text -> false) : graph);
    }

    boolean areTheSameAs(RoleHierarchy ours) {
        return check(ours).isEmpty() && ours.getRolePrefix().equals(prefix().orElse(Settings.Roles.DEFAULT_PREFIX));
    }

    /** Warns where both libraries have a prefix or a hierarchy, and those differ. */
    List<Finding> check(RoleHierarchy ours) {
        Optional<BridgedHierarchy> bridged = hierarchy();
        Object seen = bridged.map(hierarchy -> hierarchy.bean().get()).orElse(null);
        List<Finding> findings = new ArrayList<>();
        String prefix = prefix().orElse(ours.getRolePrefix());
        if (!prefix.equals(ours.getRolePrefix())) {
            String difference = "Its role prefix is '" + prefix + "' and ours is '" + ours.getRolePrefix() + "'.";
            findings.add(differing("GrantedAuthorityDefaults", difference));
        }
        bridged.flatMap(hierarchy -> difference(hierarchy, ours))
                .ifPresent(difference -> findings.add(differing("RoleHierarchy", difference)));

        String message =
                "It holds for some of Spring Security's checks, and not for those of authz. To have it hold everywhere, declare it as a RoleHierarchy bean, the only or the primary one.";
        for (String name : SecurityBeans.ofApplication(beans, List.of(SecurityBeans.FACTORY, HANDLER, HIERARCHY))) {
            if (hierarchiesOf(name).stream().anyMatch(held -> !(held instanceof LentHierarchy) && !held.equals(seen))) {
                findings.add(SecurityBeans.warning(name, "its own RoleHierarchy", message));
            }
        }
        return findings;
    }

    private static Optional<String> difference(BridgedHierarchy bridged, RoleHierarchy ours) {
        HierarchyGraph graph = IdentityAccess.graphOf(ours);
        if (graph.borrowed() != null) {
            return Optional.empty();
        }
        Map<String, Collection<String>> listed = bridged.listed();
        if (listed == null) {
            return Optional.of("Its hierarchy cannot be listed, so it may differ from ours.");
        }
        Set<String> differences = new TreeSet<>();
        // A bare name in one of our lines stands for a role and for an authority, and it is enough that either agrees.
        Set<List<String>> listedAsRoles = new HashSet<>();
        listed.forEach((higher, reached) -> reached.forEach(lower -> {
            listedAsRoles.add(List.of(ours.role(higher), ours.role(lower)));
            if (!lower.equals(higher) && !ours.above(lower).contains(higher)) {
                differences.add("Only its hierarchy has " + higher + " > " + lower + ".");
            }
        }));
        Map<String, List<String>> lines = graph.above();
        lines.forEach((lower, above) -> above.forEach(higher -> {
            List<String> line = List.of(ours.role(higher), ours.role(lower));
            if (!higher.equals("ROLE_ANONYMOUS") && !listedAsRoles.contains(line)) {
                differences.add("Only ours has " + ours.role(higher) + " > " + lower + ".");
            }
        }));
        return differences.stream().findFirst();
    }

    static Finding differing(String type, String difference) {
        String advice = " authz decides by its own, and Spring Security's checks by this one. Remove one of the two.";
        return new Finding(Finding.Severity.WARNING, "Spring Security", "its " + type, difference + advice);
    }

    /** Our hierarchy as one of Spring Security's. */
    record LentHierarchy(Supplier<RoleHierarchy> ours)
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
