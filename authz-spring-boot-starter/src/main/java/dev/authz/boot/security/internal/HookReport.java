package dev.authz.boot.security.internal;

import dev.authz.boot.method.internal.AnnotationCheck;
import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.boot.unpublished.internal.CheckSettings;
import dev.authz.core.analysis.Finding;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.policy.internal.Policy;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.access.PermissionEvaluator;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;

/** Names at start-up the beans of Spring Security's that would affect its own checks, and do not affect ours. */
record HookReport(
        ConfigurableListableBeanFactory beans,
        AuthenticationTrustResolver trust,
        ObjectProvider<RoleHierarchy> hierarchy)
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
        checkEvaluators(findings);
        checkFactories(findings);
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

    /** Warns where each library has a PermissionEvaluator of its own. */
    private void checkEvaluators(List<Finding> findings) {
        Set<String> ours = Set.of(beans.getBeanNamesForType(dev.authz.core.expression.PermissionEvaluator.class));
        for (String name : beans.getBeanNamesForType(PermissionEvaluator.class)) {
            if (!ours.isEmpty() && !ours.contains(name)) {
                String difference = "The bean " + name + " may answer otherwise than ours.";
                findings.add(BridgedRoles.differing("PermissionEvaluator", difference));
            }
        }
    }

    /** An error for each factory whose demands cannot be asked of it apart from its rules. */
    private void checkFactories(List<Finding> findings) {
        List<String> factories = SecurityBeans.namesOf(beans, SecurityBeans.FACTORY);
        for (String name : factories) {
            if (CheckSettings.ofFactory(beans.getBean(name)).trustResolvers().stream()
                    .anyMatch(own -> !own.equals(trust) && own.getClass() != AuthenticationTrustResolverImpl.class)) {
                String message =
                        "authz would not know whom it takes for anonymous or only remembered. Declare the resolver as a bean.";
                findings.add(SecurityBeans.error(name, "its own AuthenticationTrustResolver", message));
            }
        }
        for (String name : factories) {
            if (!(beans.getBean(name) instanceof DefaultAuthorizationManagerFactory)) {
                String message =
                        "authz asks what its authenticated() asks, but cannot read the factors or other demands that it adds to roles and authorities, so its rules and annotations would lose them. Use DefaultAuthorizationManagerFactory.setAdditionalAuthorization, or AuthorizationManagerFactories.multiFactor().";
                findings.add(SecurityBeans.error(name, "an AuthorizationManagerFactory of the application's", message));
            }
        }
    }
}
