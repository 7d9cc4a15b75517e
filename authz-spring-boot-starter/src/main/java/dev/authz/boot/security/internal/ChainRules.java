package dev.authz.boot.security.internal;

import dev.authz.boot.unpublished.internal.ChainFilters;
import dev.authz.boot.unpublished.internal.Managers;
import dev.authz.boot.unpublished.internal.OlderRules;
import jakarta.servlet.Filter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * The URL rules of one of Spring Security's chains, as its own matchers and managers.
 *
 * @param grantsRest what a request gets that no mapping matches
 */
public record ChainRules(SecurityFilterChain chain, RequestMatcher scope, List<Mapping> mappings, boolean grantsRest) {
    /** The decider is an AuthorizationManager for a RequestAuthorizationContext, a WebExpression, or an Opaque. */
    public record Mapping(RequestMatcher matcher, Object decider, Object source) {}

    public static ChainRules of(SecurityFilterChain chain) {
        RequestMatcher scope =
                chain instanceof DefaultSecurityFilterChain standard ? standard.getRequestMatcher() : chain::matches;
        List<Filter> deciding =
                chain.getFilters().stream().filter(ChainPlaces::decides).toList();
        if (deciding.isEmpty()) {
            return new ChainRules(chain, scope, List.of(), true);
        }
        Filter filter = deciding.get(0);
        boolean standard = deciding.size() == 1 && filter.getClass() == AuthorizationFilter.class;
        Object holder = standard ? unwrapped(((AuthorizationFilter) filter).getAuthorizationManager()) : filter;
        List<Mapping> mappings = new ArrayList<>();
        if (deciding.size() == 1) {
            OlderRules.of(filter)
                    .forEach((matcher, rule) ->
                            mappings.add(new Mapping(matcher, rule, List.of(matcher, rule.expression()))));
        }
        if (!mappings.isEmpty()) {
            Object rejectsRest = new BeanWrapperImpl(filter).getPropertyValue("rejectPublicInvocations");
            return new ChainRules(chain, scope, mappings, !Boolean.TRUE.equals(rejectsRest));
        }
        if (Managers.read(holder) instanceof Managers.ByRequest rules) {
            rules.entries()
                    .forEach(entry -> mappings.add(new Mapping(entry.getRequestMatcher(), entry.getEntry(), entry)));
        }
        Mapping opaque = new Mapping(AnyRequestMatcher.INSTANCE, new Deciders.Opaque(holder), holder);
        return new ChainRules(chain, scope, mappings.isEmpty() ? List.of(opaque) : mappings, false);
    }

    private static Object unwrapped(Object manager) {
        return Managers.read(manager) instanceof Managers.Wrapper wrapper ? wrapper.delegate() : manager;
    }

    /** The filter that stands for callers who have not signed in. */
    public Optional<AnonymousAuthenticationFilter> anonymous() {
        return Chains.filtersIn(chain, AnonymousAuthenticationFilter.class).findFirst();
    }

    /** What {@code isUserInRole} puts before a role. Empty where the chain leaves that question to the container. */
    public Optional<String> requestRolePrefix() {
        return Chains.filtersIn(chain, SecurityContextHolderAwareRequestFilter.class)
                .findFirst()
                .flatMap(ChainFilters::rolePrefixOf);
    }
}
