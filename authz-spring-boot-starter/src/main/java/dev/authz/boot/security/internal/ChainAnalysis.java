package dev.authz.boot.security.internal;

import dev.authz.boot.caller.internal.ExternalSecurity;
import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.boot.route.internal.ExtraRoutes;
import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.policy.internal.Policy;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.type.MethodMetadata;
import org.springframework.security.web.SecurityFilterChain;

/** What the analysis of the rules must know about Spring Security's filter chains. */
record ChainAnalysis(ConfigurableListableBeanFactory beans) implements ExtraRoutes, PolicyCheck {
    private static final String ADVICE = """
            This rule admits anonymous callers, but Spring Boot's default SecurityFilterChain demands a login first, everywhere.
            In a test slice, @Import your own chain. Otherwise declare one that signs callers in and leaves the deciding to authz:

                @Bean
                SecurityFilterChain signIn(HttpSecurity http) throws Exception {
                    return http.%s.build();
                }""";

    @Override
    public List<String> filterPaths() {
        return beans.containsBean(ExternalSecurity.FILTER_BEAN)
                ? List.of("/login/**", "/logout/**", "/oauth2/**", "/saml2/**", "/default-ui.css")
                : List.of();
    }

    @Override
    public List<Finding> check(Policy policy) {
        String signIn = Arrays.stream(beans.getBeanNamesForType(SecurityFilterChain.class))
                .map(name -> declaringClassOf(beans, name))
                .filter(owner ->
                        owner.startsWith("org.springframework.boot.") && !owner.contains("AuthorizationServer"))
                .map(ChainAnalysis::signInOf)
                .findFirst()
                .orElse(null);
        if (signIn == null) {
            return List.of();
        }
        return policy.rules().entries().stream()
                .filter(entry -> policy.engine().foresee(entry, Authentication.anonymous()) == Truth.TRUE)
                .limit(1)
                .map(entry -> entry.finding(Finding.Severity.WARNING, ADVICE.formatted(signIn)))
                .toList();
    }

    static String declaringClassOf(ConfigurableListableBeanFactory beans, String name) {
        MethodMetadata factory = beans.containsBeanDefinition(name)
                        && beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition annotated
                ? annotated.getFactoryMethodMetadata()
                : null;
        return factory == null ? "" : factory.getDeclaringClassName() + "." + factory.getMethodName();
    }

    /** The ways to sign in that the default chain has, so that the advice loses none. */
    private static String signInOf(String chain) {
        String name = chain.toLowerCase(Locale.ROOT);
        if (name.contains("resource")) {
            return "oauth2ResourceServer(server -> server." + (name.contains("opaque") ? "opaqueToken" : "jwt")
                    + "(Customizer.withDefaults()))";
        }
        if (name.contains("oauth2") || name.contains("saml2")) {
            return (name.contains("saml2") ? "saml2Login" : "oauth2Login") + "(Customizer.withDefaults())";
        }
        return "formLogin(Customizer.withDefaults()).httpBasic(Customizer.withDefaults())";
    }
}
