package dev.authz.boot.security.internal;

import dev.authz.boot.method.internal.AnnotationCheck;
import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.core.analysis.Finding;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.policy.internal.Policy;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.authorization.AuthorizationManager;

/** Names at start-up the beans of Spring Security's that would affect its own checks, and do not affect ours. */
record HookReport(ConfigurableListableBeanFactory beans, Tokens tokens, ObjectProvider<RoleHierarchy> hierarchy)
        implements PolicyCheck, AnnotationCheck {
    private static final String THEIRS = "org.springframework.security.";
    private static final String POST_PROCESSOR = THEIRS + "config.ObjectPostProcessor";
    private static final List<String> DECIDERS = List.of(
            THEIRS + "authorization.AuthorizationManager",
            THEIRS + "access.AccessDecisionManager",
            THEIRS + "access.AccessDecisionVoter",
            THEIRS + "access.intercept.RunAsManager",
            THEIRS + "access.AfterInvocationProvider");

    @Override
    public List<Finding> check(Policy policy) {
        return forRulesAndAnnotations();
    }

    @Override
    public List<Finding> check() {
        List<Finding> findings = forRulesAndAnnotations();
        if (!beans.containsBean("preAuthorizeAuthorizationMethodInterceptor")
                && !beans.containsBean("methodSecurityInterceptor")) {
            SecurityBeans.namesOf(beans, THEIRS + "access.expression.method.MethodSecurityExpressionHandler")
                    .forEach(
                            name -> findings.add(
                                    new Finding(
                                            Finding.Severity.ERROR,
                                            "the bean " + name,
                                            "a MethodSecurityExpressionHandler",
                                            "Only Spring Security's method security uses it, so the annotations would be judged without it. Turn on @EnableMethodSecurity, or remove the bean; in a test slice, @Import the class that turns it on.")));
        }
        return findings;
    }

    private List<Finding> forRulesAndAnnotations() {
        List<Finding> findings = new ArrayList<>(new BridgedRoles(beans).check(hierarchy.getObject()));
        findings.addAll(BridgedPermissions.check(beans));
        findings.addAll(RequiredFactors.check(beans, tokens.trust()));
        DECIDERS.stream()
                .flatMap(type -> SecurityBeans.namesOf(beans, type).stream())
                .distinct()
                .filter(name -> isApplications(beans, name) && beans.getDependentBeans(name).length == 0)
                .forEach(
                        name -> findings.add(
                                new Finding(
                                        Finding.Severity.WARNING,
                                        "the bean " + name,
                                        "a manager or voter of Spring Security's",
                                        "No other bean uses it, and authz does not ask it. Keep the rule in its chain that did, call its logic from a rule as @bean.method(...), or remove it.")));
        SecurityBeans.namesOf(beans, POST_PROCESSOR).stream()
                .filter(name -> isApplications(beans, name)
                        && SecurityBeans.argumentOf(beans, name, POST_PROCESSOR) == AuthorizationManager.class)
                .forEach(
                        name -> findings.add(
                                new Finding(
                                        Finding.Severity.WARNING,
                                        "the bean " + name,
                                        "an ObjectPostProcessor for AuthorizationManager",
                                        "It changes only Spring Security's own checks. For the rules and annotations of authz, move its logic to an AccessDecisionManager or a voter.")));
        return findings;
    }

    static boolean isApplications(ConfigurableListableBeanFactory beans, String name) {
        return beans.containsBeanDefinition(name)
                && !SecurityBeans.declarerOf(beans, name).matches("org\\.springframework\\.(security|boot)\\..*");
    }
}
