package dev.authz.boot.security.internal;

import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.core.analysis.Finding;
import dev.authz.core.policy.internal.Policy;
import java.util.Arrays;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.util.ClassUtils;

/** Spring Security 7 adds required factors to its own rules through a factory bean, so moving the rules drops them. */
record FactorCheck(ConfigurableListableBeanFactory beans) implements PolicyCheck {
    private static final String FACTORY = "org.springframework.security.authorization.AuthorizationManagerFactory";
    private static final String BY_ANNOTATION = "org.springframework.security.config.annotation.authorization.";

    @Override
    public List<Finding> check(Policy policy) {
        ClassLoader loader = beans.getBeanClassLoader();
        if (!ClassUtils.isPresent(FACTORY, loader)
                || policy.rules().rules().stream()
                        .anyMatch(rule -> rule.requirementText().contains("FACTOR_"))) {
            return List.of();
        }
        return Arrays.stream(beans.getBeanNamesForType(ClassUtils.resolveClassName(FACTORY, loader)))
                .map(
                        name -> new Finding(
                                ChainAnalysis.declaringClassOf(beans, name).startsWith(BY_ANNOTATION)
                                                && hasChainWithoutRules()
                                        ? Finding.Severity.ERROR
                                        : Finding.Severity.WARNING,
                                "authz.rules",
                                "the bean " + name,
                                "Factors that this bean or @EnableMultiFactorAuthentication requires hold only in Spring Security's own rules, and no rule here asks for one. Keep those rules in its chain, or write hasAllAuthorities('FACTOR_PASSWORD', 'FACTOR_OTT') with your factors in ours."))
                .toList();
    }

    private boolean hasChainWithoutRules() {
        return beans.getBeanProvider(SecurityFilterChain.class).stream()
                .anyMatch(chain -> chain.getFilters().stream().noneMatch(AuthorizationFilter.class::isInstance));
    }
}
