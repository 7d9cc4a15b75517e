package dev.authz.boot.security.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.boot.route.internal.ExtraRoutes;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.unpublished.internal.ChainFilters;
import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.policy.internal.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.authentication.ui.DefaultLoginPageGeneratingFilter;

/** What the analysis of the rules must know about Spring Security's filter chains. */
record ChainAnalysis(ConfigurableListableBeanFactory beans, Set<Finding> doubts) implements ExtraRoutes, PolicyCheck {
    private static final String ADVICE = """
            This rule admits anonymous callers, but Spring Boot's default SecurityFilterChain demands a login first, everywhere.
            In a test slice, @Import your own chain. Otherwise declare one that signs callers in and leaves the deciding to authz:

                @Bean
                SecurityFilterChain signIn(HttpSecurity http) throws Exception {
                    return http.%s.build();
                }""";

    @Override
    public List<String> filterPaths() {
        return beans.containsBean(Bridge.FILTER_BEAN)
                ? List.of(
                        "/login/**",
                        "/logout/**",
                        "/oauth2/**",
                        "/saml2/**",
                        "/ott/**",
                        "/webauthn/**",
                        "/.well-known/**",
                        "/connect/**",
                        "/userinfo",
                        "/default-ui.css")
                : List.of();
    }

    @Override
    public List<Finding> check(Policy policy) {
        if (beans.getBean(Settings.class).observing()) {
            return List.of();
        }
        List<Finding> findings = new ArrayList<>(adviseChain(policy));
        findings.addAll(doubts);
        for (SecurityFilterChain chain : new Chains(beans).all().toList()) {
            ChainPlaces.unguardedIn(chain).ifPresent(findings::add);
            for (String page : loginPagesOf(chain)) {
                if (policy.foresee("GET", page, Authentication.anonymous()) == Truth.FALSE) {
                    String message =
                            "The rules deny this page to anonymous callers, so signing in would redirect for ever; permitAll() in its chain does not open it here. Add a permitAll rule for it.";
                    findings.add(
                            new Finding(Finding.Severity.WARNING, "Spring Security", "loginPage: " + page, message));
                }
            }
        }
        return policy.rules().rules().isEmpty() ? List.of() : findings;
    }

    /** The login pages that the application serves. The pages that Spring Security makes are answered before the rules. */
    private static List<String> loginPagesOf(SecurityFilterChain chain) {
        if (chain.getFilters().stream().anyMatch(DefaultLoginPageGeneratingFilter.class::isInstance)) {
            return List.of();
        }
        return Chains.filtersIn(chain, ExceptionTranslationFilter.class)
                .flatMap(filter -> ChainFilters.loginPagesOf(filter).stream())
                .map(url -> url.replaceFirst("\\?.*", ""))
                .filter(page -> page.startsWith("/") && !page.matches("/(oauth2|saml2)/.*"))
                .distinct()
                .toList();
    }

    private List<Finding> adviseChain(Policy policy) {
        for (String name : beans.getBeanNamesForType(SecurityFilterChain.class)) {
            String owner = SecurityBeans.declarerOf(beans, name);
            if (owner.startsWith("org.springframework.boot.") && !owner.contains("AuthorizationServer")) {
                return policy.rules().entries().stream()
                        .filter(entry -> policy.engine().foresee(entry, Authentication.anonymous()) == Truth.TRUE)
                        .limit(1)
                        .map(entry -> entry.finding(Finding.Severity.WARNING, ADVICE.formatted(signInOf(owner))))
                        .toList();
            }
        }
        return List.of();
    }

    /** The ways to sign in that the default chain has, so that the advice loses none. */
    private static String signInOf(String chain) {
        String name = chain.toLowerCase(Locale.ROOT);
        if (name.contains("resource")) {
            return "oauth2ResourceServer(server -> server." + (name.contains("opaque") ? "opaqueToken" : "jwt")
                    + "(Customizer.withDefaults()))";
        }
        if (name.contains("saml2")) {
            return "saml2Login(Customizer.withDefaults()).saml2Logout(Customizer.withDefaults())";
        }
        if (name.contains("oauth2")) {
            return "oauth2Login(Customizer.withDefaults()).oauth2Client(Customizer.withDefaults())";
        }
        return "formLogin(Customizer.withDefaults()).httpBasic(Customizer.withDefaults())";
    }
}
