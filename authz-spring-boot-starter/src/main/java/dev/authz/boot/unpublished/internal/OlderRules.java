package dev.authz.boot.unpublished.internal;

import dev.authz.boot.unpublished.internal.Managers.WebExpression;
import jakarta.servlet.Filter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.expression.Expression;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * Reads the rules of {@code authorizeRequests} out of a FilterSecurityInterceptor. It names the types by strings, since Spring
 * Security 7 keeps them in a module of their own.
 */
public final class OlderRules {
    private static final String WEB = Library.SECURITY_PACKAGE + "web.access.";
    public static final String FILTER = WEB + "intercept.FilterSecurityInterceptor";
    private static final String SOURCE = WEB + "expression.ExpressionBasedFilterInvocationSecurityMetadataSource";
    private static final String VOTER = WEB + "expression.WebExpressionVoter";
    private static final String MANAGER = Library.SECURITY_PACKAGE + "access.vote.AffirmativeBased";
    private static final String NO_RUN_AS = Library.SECURITY_PACKAGE + "access.intercept.NullRunAsManager";

    private static final Proof PROOF = Library.SECURITY.orWarn(
            "the expressions of FilterSecurityInterceptor",
            "The rules of authorizeRequests cannot be imported.",
            OlderRules::trySpecimen);

    private OlderRules() {}

    /** Empty for any other filter, and unless expressions with their one voter are all that decides. */
    public static Map<RequestMatcher, WebExpression> of(Filter filter) {
        return is(filter, FILTER) && PROOF.holds() ? rulesOf(filter) : Map.of();
    }

    private static Map<RequestMatcher, WebExpression> rulesOf(Object filter) {
        BeanWrapper getters = new BeanWrapperImpl(filter);
        Object source = getters.getPropertyValue("securityMetadataSource");
        if (!is(getters.getPropertyValue("accessDecisionManager"), MANAGER)
                || !is(getters.getPropertyValue("runAsManager"), NO_RUN_AS)
                || source == null
                || !is(source, SOURCE)
                || !(getters.getPropertyValue("accessDecisionManager.decisionVoters") instanceof List<?> voters)
                || voters.size() != 1
                || !is(voters.get(0), VOTER)) {
            return Map.of();
        }
        SecurityExpressionHandler<?> handler =
                HeldObjects.of(voters.get(0), SecurityExpressionHandler.class).get(0);
        Map<?, ?> attributes = HeldObjects.of(source, Map.class).get(0);
        Map<RequestMatcher, WebExpression> rules = new LinkedHashMap<>();
        attributes.forEach((matcher, required) -> {
            Object attribute = ((Collection<?>) required).iterator().next();
            Expression expression = HeldObjects.of(attribute, Expression.class).get(0);
            rules.put((RequestMatcher) matcher, new WebExpression(expression, handler, true));
        });
        return rules;
    }

    private static boolean is(@Nullable Object part, String type) {
        return part != null && part.getClass().getName().equals(type);
    }

    private static void trySpecimen() throws ReflectiveOperationException {
        Object attribute = Proof.create(Library.SECURITY_PACKAGE + "access.SecurityConfig", "denyAll");
        Object handler = Proof.create(WEB + "expression.DefaultWebSecurityExpressionHandler");
        Object voter = Proof.create(VOTER);
        new BeanWrapperImpl(voter).setPropertyValue("expressionHandler", handler);
        Map<?, ?> attributes = new LinkedHashMap<>(Map.of(AnyRequestMatcher.INSTANCE, List.of(attribute)));
        BeanWrapper filter = new BeanWrapperImpl(Proof.create(FILTER));
        filter.setPropertyValue("securityMetadataSource", Proof.create(SOURCE, attributes, handler));
        filter.setPropertyValue("accessDecisionManager", Proof.create(MANAGER, new ArrayList<>(List.of(voter))));
        WebExpression read =
                rulesOf(filter.getWrappedInstance()).values().iterator().next();
        Proof.expect("a rule", "denyAll", read.expression().getExpressionString());
        Proof.expect("a rule's handler", handler, read.handler());
    }
}
