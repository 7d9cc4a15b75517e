package dev.authz.boot.security.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.unpublished.internal.Descriptions;
import dev.authz.boot.unpublished.internal.ManagerReading;
import dev.authz.boot.unpublished.internal.Managers;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import jakarta.servlet.Filter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;

/**
 * Foresees Spring Security's own URL rules, by asking those of its managers that look at nothing but the caller.
 *
 * @param observed whether they are the policy in force, and so add nothing to it
 */
record ChainForecast(
        ConfigurableListableBeanFactory beans,
        MatcherAnalysis matchers,
        Tokens tokens,
        RoleHierarchy hierarchy,
        boolean observed) {
    private static final List<String> METHODS = List.of("GET", "POST", "PUT", "PATCH", "DELETE");

    Bridge.Forecast of(Route route) {
        // Each is a manager that may be asked, or the answer where none is.
        Set<Object> managers = new HashSet<>();
        List<Object> sources = new ArrayList<>();
        boolean signsIn = true;
        List<ChainRules> chains = new Chains(beans).all().map(ChainRules::of).toList();
        for (String method : route.methods().isEmpty() ? METHODS : route.methods()) {
            for (Optional<ChainRules> chain :
                    firstOf(chains, each -> matchers.read(each.scope()).takes(method, route.pattern()))) {
                List<Filter> filters =
                        chain.map(each -> each.chain().getFilters()).orElse(List.of());
                // A lone chain that signs nobody in is there for a session that the application fills.
                signsIn &= chains.isEmpty()
                        || filters.stream().anyMatch(filter -> chains.size() == 1 || maySignIn(filter));
                chain.filter(unused -> !observed)
                        .map(rules -> managersOf(rules, method, route, sources))
                        .orElse(Stream.of(Truth.TRUE))
                        .forEach(managers::add);
            }
        }
        Set<String> named = managers.stream()
                .flatMap(manager -> Managers.read(manager) instanceof ManagerReading.Authorities needed
                        ? needed.names().stream()
                        : Stream.empty())
                .collect(Collectors.toSet());
        return new Bridge.Forecast(
                caller -> managers.stream()
                        .map(manager -> answer(manager, caller))
                        .reduce(Truth::agreed)
                        .orElse(Truth.TRUE),
                signsIn,
                named,
                () -> sources.stream()
                        .map(source -> Descriptions.of(source, 4))
                        .distinct()
                        .collect(Collectors.joining("; ")));
    }

    private static boolean maySignIn(Filter filter) {
        String name = filter.getClass().getName();
        return name.startsWith("org.springframework.")
                ? name.matches(".*Authenticat\\w*Filter") && !(filter instanceof AnonymousAuthenticationFilter)
                : !name.startsWith("dev.authz.");
    }

    Set<String> anonymousAuthorities() {
        return new Chains(beans)
                .all()
                .flatMap(chain -> chain.getFilters().stream())
                .flatMap(filter -> filter instanceof AnonymousAuthenticationFilter anonymous
                        ? Tokens.namesOf(anonymous.getAuthorities()).stream()
                        : Stream.empty())
                .filter(name -> !Authentication.anonymous().holdsDirectly(name))
                .collect(Collectors.toSet());
    }

    /** Those that may be the first to match, with an empty one if it may be that none does. */
    private static <T> List<Optional<T>> firstOf(List<T> candidates, Function<T, Truth> matches) {
        List<Optional<T>> found = new ArrayList<>();
        for (T candidate : candidates) {
            Truth match = matches.apply(candidate);
            if (match != Truth.FALSE) {
                found.add(Optional.of(candidate));
            }
            if (match == Truth.TRUE) {
                return found;
            }
        }
        found.add(Optional.empty());
        return found;
    }

    /** Adds to sources the entries that they come from. */
    private Stream<Object> managersOf(ChainRules chain, String method, Route route, List<Object> sources) {
        List<Optional<ChainRules.Mapping>> first = firstOf(
                chain.mappings(), mapping -> matchers.read(mapping.matcher()).takes(method, route.pattern()));
        first.forEach(mapping -> mapping.map(ChainRules.Mapping::source).ifPresent(sources::add));
        return first.stream()
                .map(mapping -> mapping.map(found ->
                                found.decider() instanceof ChainRules.Opaque opaque ? opaque.holder() : found.decider())
                        .orElse(Truth.of(chain.grantsRest())));
    }

    /** A role hierarchy of the application's could look at anything. */
    private static boolean asksOnlyTheCaller(Object manager) {
        ManagerReading reading = Managers.read(manager);
        if (reading instanceof ManagerReading.Authorities needed) {
            return needed.hierarchy() instanceof BridgedRoles.LentHierarchy
                    || needed.hierarchy().getClass().getName().startsWith("org.springframework.security.");
        }
        return reading instanceof ManagerReading.SignIn || manager instanceof SingleResultAuthorizationManager;
    }

    @SuppressWarnings("unchecked")
    private Truth answer(Object manager, Authentication caller) {
        if (!asksOnlyTheCaller(manager)) {
            return manager instanceof Truth fixed ? fixed : Truth.UNKNOWN;
        }
        AuthorizationResult result =
                ((AuthorizationManager<Object>) manager).authorize(() -> tokens.tokenOf(caller), caller);
        return result == null ? Truth.UNKNOWN : Truth.of(result.isGranted());
    }

    boolean readsAnnotationsAlike() {
        return SecurityBeans.namesOf(
                                beans,
                                "org.springframework.security.access.expression.method.MethodSecurityExpressionHandler")
                        .isEmpty()
                && RequiredFactors.factories(beans).isEmpty()
                && new BridgedRoles(beans).areTheSameAs(hierarchy);
    }

    boolean isCheck(Object advice) {
        return advice.getClass()
                .getName()
                .matches(
                        "org\\.springframework\\.security\\..*\\.(AuthorizationManager(Before|After)MethodInterceptor|MethodSecurityInterceptor)");
    }
}
