package dev.authz.boot.security.internal;

import dev.authz.boot.method.internal.AnnotationCheck;
import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.core.analysis.Finding;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.policy.internal.Policy;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.authorization.AuthorizationManager;

/** Names at start-up the beans of Spring Security's that would affect its own checks, and do not affect ours. */
record HookReport(ConfigurableListableBeanFactory beans, Tokens tokens, ObjectProvider<RoleHierarchy> hierarchy)
        implements PolicyCheck, AnnotationCheck {
    private static final String POST_PROCESSOR = "config.ObjectPostProcessor";
    private static final List<String> DECIDERS = List.of(
            "authorization.AuthorizationManager",
            "access.AccessDecisionManager",
            "access.AccessDecisionVoter",
            "access.intercept.RunAsManager",
            "access.AfterInvocationProvider");

    @Override
    public List<Finding> check(Policy policy) {
        return forRulesAndAnnotations();
    }

    @Override
    public List<Finding> check() {
        List<Finding> findings = forRulesAndAnnotations();
        if (!beans.containsBean("preAuthorizeAuthorizationMethodInterceptor")
                && !beans.containsBean("methodSecurityInterceptor")) {
            String message =
                    "Only Spring Security's method security uses it, so the annotations would be judged without it. Turn on @EnableMethodSecurity, or remove the bean; in a test slice, @Import the class that turns it on.";
            for (String name : SecurityBeans.namesOf(beans, SecurityBeans.METHOD_HANDLER)) {
                findings.add(SecurityBeans.error(name, "a MethodSecurityExpressionHandler", message));
            }
        }
        return findings;
    }

    private List<Finding> forRulesAndAnnotations() {
        List<Finding> findings = new ArrayList<>(new BridgedRoles(beans).check(hierarchy.getObject()));
        findings.addAll(BridgedPermissions.check(beans));
        findings.addAll(RequiredFactors.check(beans, tokens.trust()));
        String unused =
                "No other bean uses it, and authz does not ask it. Keep the rule in its chain that did, call its logic from a rule as @bean.method(...), or remove it.";
        for (String name : new LinkedHashSet<>(SecurityBeans.ofApplication(beans, DECIDERS))) {
            if (beans.getDependentBeans(name).length == 0) {
                findings.add(SecurityBeans.warning(name, "a manager or voter of Spring Security's", unused));
            }
        }
        String partial =
                "It changes only Spring Security's own checks. For the rules and annotations of authz, move its logic to an AccessDecisionManager or a voter.";
        for (String name : SecurityBeans.ofApplication(beans, List.of(POST_PROCESSOR))) {
            if (SecurityBeans.argumentOf(beans, name, POST_PROCESSOR) == AuthorizationManager.class) {
                findings.add(SecurityBeans.warning(name, "an ObjectPostProcessor for AuthorizationManager", partial));
            }
        }
        return findings;
    }
}
