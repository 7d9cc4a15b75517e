package dev.authz.boot.security.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.security.internal.ChainRules.Mapping;
import dev.authz.boot.unpublished.internal.Descriptions;
import dev.authz.boot.unpublished.internal.Library;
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
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.util.matcher.RequestMatcher;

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
            for (Optional<ChainRules> first : firstOf(chains, ChainRules::scope, method, route)) {
                ChainRules chain = first.orElse(null);
                List<Filter> filters = chain == null ? List.of() : chain.chain().getFilters();
                // A lone chain that signs nobody in is there for a session that the application fills.
                signsIn &= chains.isEmpty()
                        || filters.stream().anyMatch(filter -> chains.size() == 1 || maySignIn(filter));
                if (chain == null || observed) {
                    managers.add(Truth.TRUE);
                    continue;
                }
                for (Optional<Mapping> mapping : firstOf(chain.mappings(), Mapping::matcher, method, route)) {
                    mapping.ifPresent(found -> sources.add(found.source()));
                    managers.add(mapping.map(found -> Deciders.unwrapped(found.decider()))
                            .orElse(Truth.of(chain.grantsRest())));
                }
            }
        }
        Set<String> named = new HashSet<>();
        for (Object manager : managers) {
            if (Managers.read(manager) instanceof Managers.Authorities needed) {
                named.addAll(needed.names());
            }
        }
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
                .flatMap(chain -> Chains.filtersIn(chain, AnonymousAuthenticationFilter.class))
                .flatMap(filter -> Tokens.namesOf(filter.getAuthorities()).stream())
                .filter(name -> !Authentication.anonymous().holdsDirectly(name))
                .collect(Collectors.toSet());
    }

    /** The candidates that may be the first to match the route, with an empty one if it may be that none does. */
    private <T> List<Optional<T>> firstOf(
            List<T> candidates, Function<T, RequestMatcher> matcher, String method, Route route) {
        List<Optional<T>> found = new ArrayList<>();
        for (T candidate : candidates) {
            Truth match = matchers.read(matcher.apply(candidate)).takes(method, route.pattern());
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

    /** A role hierarchy of the application's could look at anything. */
    private static boolean asksOnlyTheCaller(Object manager) {
        Managers.ManagerKind reading = Managers.read(manager);
        if (reading instanceof Managers.Authorities needed) {
            return needed.hierarchy() instanceof BridgedRoles.LentHierarchy
                    || Library.isSpringSecuritys(needed.hierarchy());
        }
        return reading instanceof Managers.SignIn || manager instanceof SingleResultAuthorizationManager;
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
        return SecurityBeans.namesOf(beans, SecurityBeans.METHOD_HANDLER).isEmpty()
                && SecurityBeans.namesOf(beans, SecurityBeans.FACTORY).isEmpty()
                && new BridgedRoles(beans).areTheSameAs(hierarchy);
    }
}
