package dev.authz.boot.security.internal;

import dev.authz.boot.engine.internal.HeldObjects;
import dev.authz.core.text.internal.Supertypes;
import jakarta.servlet.Filter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.expression.Expression;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.ObservationAuthorizationManager;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.access.intercept.RequestMatcherDelegatingAuthorizationManager;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcherEntry;

/**
 * The URL rules of one of Spring Security's chains, as its objects.
 *
 * @param grantsRest what a request gets that no mapping matches
 */
public record ChainRules(SecurityFilterChain chain, RequestMatcher scope, List<Mapping> mappings, boolean grantsRest) {
    private static final String WEB = "org.springframework.security.web.access.";

    /** The decider is an AuthorizationManager for a RequestAuthorizationContext, or one of the records below. */
    public record Mapping(RequestMatcher matcher, Object decider, Object source) {}

    /** An expression of the older {@code authorizeRequests}. */
    public record OlderExpression(Expression expression, SecurityExpressionHandler<?> handler) {}

    /** A manager for whole requests, or a filter, in which no rules can be seen. */
    public record Opaque(Object holder) {}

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
        boolean older =
                deciding.size() == 1 && filter.getClass().getName().equals(WEB + "intercept.FilterSecurityInterceptor");
        List<Mapping> mappings = older ? olderMappingsOf(filter) : mappingsOf(holder);
        return mappings.isEmpty()
                ? new ChainRules(
                        chain,
                        scope,
                        List.of(new Mapping(AnyRequestMatcher.INSTANCE, new Opaque(holder), holder)),
                        false)
                : new ChainRules(
                        chain,
                        scope,
                        mappings,
                        older
                                && !Boolean.TRUE.equals(
                                        new DirectFieldAccessor(filter).getPropertyValue("rejectPublicInvocations")));
    }

    private static Object unwrapped(Object manager) {
        return manager instanceof ObservationAuthorizationManager
                ? HeldObjects.of(manager).stream()
                        .filter(AuthorizationManager.class::isInstance)
                        .findFirst()
                        .orElse(manager)
                : manager;
    }

    private static List<Mapping> mappingsOf(Object manager) {
        return !(manager instanceof RequestMatcherDelegatingAuthorizationManager)
                ? List.of()
                : HeldObjects.of(manager).stream()
                        .flatMap(part -> part instanceof RequestMatcherEntry<?> entry
                                ? Stream.of(new Mapping(entry.getRequestMatcher(), entry.getEntry(), entry))
                                : Stream.empty())
                        .toList();
    }

    /** By names, since 7 keeps these types in a module of their own. Only expressions with their one voter are read. */
    private static List<Mapping> olderMappingsOf(Filter filter) {
        List<Object> voters = named(filter, "org.springframework.security.access.vote.AffirmativeBased")
                .flatMap(manager -> HeldObjects.of(manager).stream())
                .filter(part ->
                        Supertypes.include(part.getClass(), "org.springframework.security.access.AccessDecisionVoter"))
                .toList();
        if (voters.size() != 1
                || !voters.get(0).getClass().getName().equals(WEB + "expression.WebExpressionVoter")
                || named(filter, "org.springframework.security.access.intercept.NullRunAsManager")
                        .findAny()
                        .isEmpty()) {
            return List.of();
        }
        SecurityExpressionHandler<?> handler = TheirBeans.within(voters.get(0), SecurityExpressionHandler.class, 1)
                .findFirst()
                .orElseThrow();
        return named(filter, WEB + "expression.ExpressionBasedFilterInvocationSecurityMetadataSource")
                .flatMap(source -> HeldObjects.of(source).stream())
                .flatMap(part -> part instanceof Map<?, ?> map ? map.entrySet().stream() : Stream.empty())
                .map(entry -> {
                    Expression expression = TheirBeans.within(
                                    ((Collection<?>) entry.getValue())
                                            .iterator()
                                            .next(),
                                    Expression.class,
                                    1)
                            .findFirst()
                            .orElseThrow();
                    return new Mapping(
                            (RequestMatcher) entry.getKey(),
                            new OlderExpression(expression, handler),
                            List.of(entry.getKey(), expression));
                })
                .toList();
    }

    private static Stream<Object> named(Object holder, String type) {
        return HeldObjects.of(holder).stream()
                .filter(part -> part.getClass().getName().equals(type));
    }

    /** The filter that stands for callers who have not signed in. */
    public Optional<AnonymousAuthenticationFilter> anonymous() {
        return chain.getFilters().stream()
                .filter(AnonymousAuthenticationFilter.class::isInstance)
                .map(AnonymousAuthenticationFilter.class::cast)
                .findFirst();
    }

    /** What {@code isUserInRole} puts before a role. Empty where the chain leaves that question to the container. */
    public Optional<String> requestRolePrefix() {
        return chain.getFilters().stream()
                .filter(SecurityContextHolderAwareRequestFilter.class::isInstance)
                .findFirst()
                .map(filter -> (String) new DirectFieldAccessor(filter).getPropertyValue("rolePrefix"));
    }
}
