package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import consumer.support.App;
import consumer.support.Reply;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactories;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.annotation.authorization.EnableMultiFactorAuthentication;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.authority.FactorGrantedAuthority;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

class FactorsTest {
    /** Signs staff in with the factors that a header names, each with its age in minutes. */
    static class SignIn {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) {
            Filter byHeader = (request, response, chain) -> {
                String factors = ((HttpServletRequest) request).getHeader("Factors");
                if (factors != null) {
                    List<GrantedAuthority> held = AuthorityUtils.createAuthorityList("ROLE_STAFF");
                    for (String factor : factors.split(" ", -1)) {
                        String[] parts = factor.split(":", -1);
                        held.add(FactorGrantedAuthority.withFactor(parts[0])
                                .issuedAt(Instant.now().minus(Duration.ofMinutes(Long.parseLong(parts[1]))))
                                .build());
                    }
                    SecurityContextHolder.getContext()
                            .setAuthentication(UsernamePasswordAuthenticationToken.authenticated("staff", null, held));
                }
                chain.doFilter(request, response);
            };
            return http.formLogin(withDefaults())
                    .oneTimeTokenLogin(ott -> ott.tokenGenerationSuccessHandler((request, response, token) -> {}))
                    .addFilterBefore(byHeader, AnonymousAuthenticationFilter.class)
                    .build();
        }
    }

    private static Reply get(App app, String path, String factors) {
        return app.get(path).inBrowser().header("Factors", factors).send();
    }

    @EnableMultiFactorAuthentication(authorities = {"FACTOR_PASSWORD", "FACTOR_OTT"})
    @Import(SignIn.class)
    @RestController
    static class TwoFactors {
        @GetMapping("/open/given")
        @PreAuthorize("#me.name == 'staff'")
        void given(Principal me) {}

        @GetMapping("/open/named/{name}")
        @PreAuthorize("#name != 'staff' or hasRole('STAFF')")
        void named(@PathVariable String name) {}
    }

    @Test
    void whateverNeedsASignedInCallerNeedsEachFactor() {
        try (App app = Apps.withChain(TwoFactors.class)) {
            for (String path : List.of("/page", "/staff/page", "/open/read", "/open/given", "/open/named/staff")) {
                assertThat(get(app, path, "PASSWORD:0").location()).as(path).startsWith("/login?factor.type=ott");
                assertThat(get(app, path, "PASSWORD:0 OTT:0").status()).as(path).isEqualTo(200);
            }
            assertThat(get(app, "/admin/page", "PASSWORD:0 OTT:0").status()).isEqualTo(403);
            assertThat(get(app, "/open/list", "PASSWORD:0").status()).isEqualTo(200);
        }
    }

    @Test
    void aRuleThatNamesAFactorLeadsToIt() {
        try (App app = Apps.withChain(
                SignIn.class,
                "authz.rules[0].path=/page",
                "authz.rules[0].access=hasAllAuthorities('FACTOR_PASSWORD', 'FACTOR_OTT')")) {
            assertThat(get(app, "/page", "PASSWORD:0").location()).startsWith("/login?factor.type=ott");
            assertThat(get(app, "/page", "PASSWORD:0 OTT:0").status()).isEqualTo(200);
        }
    }

    @Import(SignIn.class)
    static class Recent {
        @Bean
        AuthorizationManagerFactory<Object> factors() {
            var factory = AuthorizationManagerFactories.multiFactor()
                    .requireFactor(factor -> factor.passwordAuthority().validDuration(Duration.ofMinutes(5)))
                    .build();
            factory.setRoleHierarchy(RoleHierarchyImpl.fromHierarchy("ROLE_STAFF > ROLE_ADMIN"));
            return factory;
        }
    }

    @Test
    void aFactorKeepsItsTimeLimitAndAFactoryItsHierarchy() {
        try (App app = Apps.withChain(Recent.class)) {
            for (String path : List.of("/admin/page", "/open/read")) {
                assertThat(get(app, path, "PASSWORD:4").status()).as(path).isEqualTo(200);
                assertThat(get(app, path, "PASSWORD:6").location())
                        .as(path)
                        .contains("factor.type=password", "factor.reason=expired");
            }
        }
    }

    static class ForMethods {
        @Bean
        AuthorizationManagerFactory<MethodInvocation> methods() {
            DefaultAuthorizationManagerFactory<MethodInvocation> factory = new DefaultAuthorizationManagerFactory<>();
            factory.setRoleHierarchy(RoleHierarchyImpl.fromHierarchy("ROLE_STAFF > ROLE_ADMIN"));
            factory.setTrustResolver(new AuthenticationTrustResolverImpl() {});
            return factory;
        }
    }

    @Test
    void whatAFactoryKeepsToItselfIsNamedAndOpensNoUrl() {
        assertThat(Apps.refusal(() -> Apps.with(ForMethods.class)))
                .contains("the bean methods", "Declare the resolver as a bean");
        try (App app = Apps.with(ForMethods.class, "authz.lint=warn")) {
            assertThat(Apps.statuses(app, "/admin/page")).containsExactly(401, 403, 403, 200);
        }
    }

    static class OwnFactory {
        @Bean
        AuthorizationManagerFactory<Object> own() {
            return new AuthorizationManagerFactory<>() {
                @Override
                public AuthorizationManager<Object> hasRole(String role) {
                    return AuthorityAuthorizationManager.hasAuthority("FACTOR_OTT");
                }
            };
        }
    }

    @Test
    void aFactoryThatCannotBeReadStopsStartUp() {
        assertThat(Apps.refusal(() -> Apps.with(OwnFactory.class))).contains("the bean own", "cannot read the factors");
    }
}
