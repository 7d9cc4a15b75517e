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
import jakarta.servlet.Filter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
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
        new Chains(beans).all().forEach(chain -> {
            ChainPlaces.unguardedIn(chain)
                    .ifPresent(
                            filter -> findings.add(
                                    new Finding(
                                            Finding.Severity.ERROR,
                                            chain.getClass().getName(),
                                            filter.getClass().getName(),
                                            "This filter would answer before the rules are asked, since its chain is no bean and authz cannot join it. Declare the SecurityFilterChain as a bean.")));
            loginPagesOf(chain)
                    .filter(page -> policy.foresee("GET", page, Authentication.anonymous()) == Truth.FALSE)
                    .forEach(
                            page -> findings.add(
                                    new Finding(
                                            Finding.Severity.WARNING,
                                            "Spring Security",
                                            "loginPage: " + page,
                                            "The rules deny this page to anonymous callers, so signing in would redirect for ever; permitAll() in its chain does not open it here. Add a permitAll rule for it.")));
        });
        return policy.rules().rules().isEmpty() ? List.of() : findings;
    }

    /** Those that the application serves. The pages that Spring Security makes are answered before the rules. */
    private static Stream<String> loginPagesOf(SecurityFilterChain chain) {
        List<Filter> filters = chain.getFilters();
        boolean generated = filters.stream().anyMatch(DefaultLoginPageGeneratingFilter.class::isInstance);
        return filters.stream()
                .flatMap(filter -> (!generated && filter instanceof ExceptionTranslationFilter translation)
                        ? ChainFilters.loginPagesOf(translation).stream()
                        : Stream.empty())
                .map(url -> url.replaceFirst("\\?.*", ""))
                .filter(page -> page.startsWith("/") && !page.matches("/(oauth2|saml2)/.*"))
                .distinct();
    }

    private List<Finding> adviseChain(Policy policy) {
        String signIn = Arrays.stream(beans.getBeanNamesForType(SecurityFilterChain.class))
                .map(name -> SecurityBeans.declarerOf(beans, name))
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
