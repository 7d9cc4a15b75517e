package dev.authz.boot.security.internal;

import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.unpublished.internal.ManagerFactories;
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
    /** The bean through which our hierarchy serves its checks. */
    static final String LENT_HIERARCHY = "authzHierarchyForSpringSecurity";

    private static final String HANDLER = "org.springframework.security.access.expression.SecurityExpressionHandler";
    private static final String DEFAULTS = "org.springframework.security.config.core.GrantedAuthorityDefaults";

    private static final Class<org.springframework.security.access.hierarchicalroles.RoleHierarchy> THEIRS =
            org.springframework.security.access.hierarchicalroles.RoleHierarchy.class;

    /** Those that serve URLs and methods alike. */
    private Stream<ManagerFactories.FactorySettings> factories() {
        return RequiredFactors.factories(beans).stream()
                .filter(name -> SecurityBeans.argumentOf(beans, name, RequiredFactors.FACTORY) == Object.class)
                .map(name -> ManagerFactories.read(beans.getBean(name)));
    }

    /** The hierarchies that a factory, an expression handler or a hierarchy bean stands for. */
    private Stream<?> hierarchiesOf(String name) {
        Object bean = beans.getBean(name);
        List<?> held = THEIRS.isInstance(bean)
                ? List.of(bean)
                : RequiredFactors.factories(beans).contains(name)
                        ? ManagerFactories.read(bean).hierarchies()
                        : RoleHierarchies.ofHandler(bean);
        return held.stream()
                .filter(found -> !(found instanceof NullRoleHierarchy) && !(found instanceof LentHierarchy));
    }

    private Optional<BridgedHierarchy> hierarchy() {
        List<String> names = Stream.of(beans.getBeanNamesForType(THEIRS, true, false))
                .filter(name -> !name.equals(LENT_HIERARCHY))
                .toList();
        if (names.isEmpty()) {
            return factories()
                    .flatMap(factory -> factory.hierarchies().stream())
                    .filter(found -> !(found instanceof LentHierarchy))
                    .findFirst()
                    .map(found -> new BridgedHierarchy(() -> found, () -> true));
        }
        // Making it may take secured beans, and so the engine.
        return Optional.of(new BridgedHierarchy(
                SingletonSupplier.of(() -> names.size() == 1
                        ? beans.getBean(names.get(0), THEIRS)
                        : beans.getBeanProvider(THEIRS).getIfUnique(NullRoleHierarchy::new)),
                () -> names.stream().allMatch(beans::containsSingleton)));
    }

    private Optional<String> prefix() {
        return Stream.concat(
                        SecurityBeans.namesOf(beans, DEFAULTS).stream()
                                .map(name -> ((GrantedAuthorityDefaults) beans.getBean(name)).getRolePrefix()),
                        factories()
                                .flatMap(factory -> factory.rolePrefix().stream())
                                .filter(prefix -> !prefix.equals(Settings.Roles.DEFAULT_PREFIX)))
                .findFirst();
    }

    /** Our settings, with its beans for whatever those leave open. */
    RoleHierarchy merged(Settings.Roles own) {
        String prefix = own.prefix() != null ? own.prefix() : prefix().orElse(Settings.Roles.DEFAULT_PREFIX);
        RoleHierarchy ours = RoleHierarchy.of(prefix, own.lines());
        HierarchyGraph graph = new HierarchyGraph(
                IdentityAccess.graphOf(ours).above(),
                own.lines().isEmpty() ? hierarchy().orElse(null) : null,
                null);
        boolean borrowed = own.prefix() == null && !prefix.equals(Settings.Roles.DEFAULT_PREFIX);
        return IdentityAccess.withGraph(ours, borrowed ? graph.borrowing(prefix, text -> false) : graph);
    }

    boolean areTheSameAs(RoleHierarchy ours) {
        return check(ours).isEmpty() && ours.getRolePrefix().equals(prefix().orElse(Settings.Roles.DEFAULT_PREFIX));
    }

    /** Warns where both libraries have a prefix or a hierarchy, and those differ. */
    List<Finding> check(RoleHierarchy ours) {
        Optional<Object> seen = hierarchy().map(theirs -> theirs.bean().get());
        List<Finding> findings = new ArrayList<>();
        prefix().filter(prefix -> !prefix.equals(ours.getRolePrefix()))
                .ifPresent(prefix -> findings.add(differing(
                        "GrantedAuthorityDefaults",
                        "Its role prefix is '" + prefix + "' and ours is '" + ours.getRolePrefix() + "'.")));
        hierarchy()
                .flatMap(theirs -> difference(theirs, ours))
                .ifPresent(difference -> findings.add(differing("RoleHierarchy", difference)));

        Stream.of(
                        RequiredFactors.factories(beans),
                        SecurityBeans.namesOf(beans, HANDLER),
                        List.of(beans.getBeanNamesForType(THEIRS, true, false)))
                .flatMap(List::stream)
                .filter(name -> HookReport.isApplications(beans, name)
                        && hierarchiesOf(name)
                                .anyMatch(held -> seen.filter(held::equals).isEmpty()))
                .forEach(
                        name -> findings.add(
                                new Finding(
                                        Finding.Severity.WARNING,
                                        "the bean " + name,
                                        "its own RoleHierarchy",
                                        "It holds for some of Spring Security's checks, and not for those of authz. To have it hold everywhere, declare it as a RoleHierarchy bean, the only or the primary one.")));
        return findings;
    }

    private static Optional<String> difference(BridgedHierarchy theirs, RoleHierarchy ours) {
        HierarchyGraph graph = IdentityAccess.graphOf(ours);
        if (graph.borrowed() != null) {
            return Optional.empty();
        }
        Map<String, Collection<String>> listed = theirs.listed();
        if (listed == null) {
            return Optional.of("Its hierarchy cannot be listed, so it may differ from ours.");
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
