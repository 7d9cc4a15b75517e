package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import consumer.support.App;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Vote;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.web.context.request.RequestContextHolder;

@ExtendWith(OutputCaptureExtension.class)
class RolesTest {
    static class Standard {
        @Bean
        static RoleHierarchy hierarchy() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_STAFF");
        }
    }

    static class Computed {
        @Bean
        static RoleHierarchy hierarchy() {
            return held -> AuthorityUtils.authorityListToSet(held).contains("ROLE_ADMIN")
                    ? AuthorityUtils.createAuthorityList("ROLE_ADMIN", "ROLE_STAFF")
                    : held;
        }
    }

    static class PerRequest {
        @Bean
        static RoleHierarchy hierarchy() {
            return held -> {
                assertThat(RequestContextHolder.currentRequestAttributes()).isNotNull();
                return Standard.hierarchy().getReachableGrantedAuthorities(held);
            };
        }
    }

    static class FromOurs {
        @Bean
        static RoleHierarchy hierarchy(dev.authz.core.identity.RoleHierarchy ours) {
            return held -> ours.holds(dev.authz.core.identity.Authentication.of("asked", "none"), "ROLE_STAFF")
                    ? held
                    : Standard.hierarchy().getReachableGrantedAuthorities(held);
        }
    }

    static class FromASecuredBean {
        @Bean
        static RoleHierarchy hierarchy(Documents documents) {
            assertThat(documents.list()).isNotEmpty();
            return Standard.hierarchy();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Standard.class, Computed.class, PerRequest.class, FromOurs.class, FromASecuredBean.class})
    void itsHierarchyServesRulesAndAnnotations(Class<?> hierarchy, CapturedOutput log) {
        try (App app = Apps.with(hierarchy)) {
            assertThat(Apps.statuses(app, "/staff/page")).containsExactly(401, 403, 200, 200);
            assertThat(Apps.statuses(app, "/open/read")).containsExactly(401, 403, 200, 200);
            assertThat(Apps.statuses(app, "/guests/page")).containsExactly(401, 200, 403, 403);
            assertThat(log).doesNotContain("Remove one of the two");
        }
    }

    @Test
    void oursWinsWithAWarning(CapturedOutput log) {
        try (App app = Apps.with(Standard.class, "authz.role-hierarchy=GUEST > STAFF")) {
            assertThat(Apps.statuses(app, "/staff/page")).containsExactly(401, 200, 200, 403);
            assertThat(log).contains("Only its hierarchy has ROLE_ADMIN > ROLE_STAFF");
        }
    }

    @Test
    void twoThatAgreeAreNoFinding(CapturedOutput log) {
        Apps.with(Standard.class, "authz.role-hierarchy=ADMIN > STAFF").close();
        assertThat(log).doesNotContain("Remove one of the two");
    }

    @EnableMethodSecurity
    static class ItsChecks {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(withDefaults())
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/page")
                            .hasRole("STAFF")
                            .anyRequest()
                            .permitAll())
                    .build();
        }
    }

    @Test
    void oursServesItsChecksWhereItHasNone() {
        try (App app = Apps.withChain(ItsChecks.class, "authz.role-hierarchy=ADMIN > STAFF")) {
            assertThat(Apps.statuses(app, "/page")).containsExactly(401, 403, 200, 200);
            assertThat(Apps.statuses(app, "/open/read")).containsExactly(401, 403, 200, 200);
            assertThat(app.get("/open/menu").as("admin").body()).contains("role");
        }
    }

    static class Prefixed {
        @Bean
        static GrantedAuthorityDefaults defaults() {
            return new GrantedAuthorityDefaults("GROUP_");
        }
    }

    @Test
    void itsPrefixHoldsUnlessWeHaveOne(CapturedOutput log) {
        String[] rule = {"authz.rules[0].path=/**", "authz.rules[0].access=hasRole('staff')", "authz.role-prefix=ROLE_"
        };
        try (App app = Apps.with(Prefixed.class, rule[0], rule[1])) {
            assertThat(Apps.statuses(app, "/page")).containsExactly(401, 403, 200, 403);
        }
        try (App app = Apps.with(Prefixed.class, rule)) {
            assertThat(Apps.statuses(app, "/page")).containsExactly(401, 403, 403, 403);
            assertThat(log).contains("Its role prefix is 'GROUP_' and ours is 'ROLE_'");
        }
    }

    static class NoPrefix {
        @Bean
        static GrantedAuthorityDefaults defaults() {
            return new GrantedAuthorityDefaults("");
        }

        @Bean
        AccessDecisionVoter refusing() {
            return new AccessDecisionVoter() {
                @Override
                public boolean supports(ConfigAttribute attribute) {
                    return attribute.getAttribute().equals("GROUP_guest");
                }

                @Override
                public Vote vote(
                        dev.authz.core.identity.Authentication caller,
                        Invocation invocation,
                        List<ConfigAttribute> attributes) {
                    return attributes.stream().anyMatch(this::supports) ? Vote.DENY : Vote.ABSTAIN;
                }
            };
        }
    }

    @Test
    void itsPrefixTakesNoAttributeFromAVoter() {
        try (App app = Apps.with(
                NoPrefix.class,
                "authz.rules[0].path=/a/**",
                "authz.rules[0].attributes=GROUP_guest",
                "authz.rules[1].path=/**",
                "authz.rules[1].attributes=GROUP_staff,ROLE_ADMIN")) {
            assertThat(Apps.statuses(app, "/a/page")).containsExactly(401, 403, 403, 403);
            assertThat(Apps.statuses(app, "/page")).containsExactly(401, 403, 200, 200);
        }
    }

    static class Two extends Standard {
        @Bean
        static RoleHierarchy other() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_GUEST > ROLE_STAFF");
        }
    }

    @Test
    void ofTwoHierarchiesNeitherCountsAndBothAreNamed(CapturedOutput log) {
        try (App app = Apps.with(Two.class)) {
            assertThat(Apps.statuses(app, "/staff/page")).containsExactly(401, 403, 200, 403);
            assertThat(log).contains("the bean hierarchy", "the bean other");
        }
    }

    static class OnAHandler {
        @Bean
        @SuppressWarnings({"deprecation", "removal"})
        DefaultHttpSecurityExpressionHandler web() {
            DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
            handler.setRoleHierarchy(Standard.hierarchy());
            return handler;
        }
    }

    @Test
    void aHierarchyThatOnlyAHandlerHasIsNamed(CapturedOutput log) {
        Apps.with(OnAHandler.class).close();
        assertThat(log).contains("the bean web", "declare it as a RoleHierarchy bean");
    }

    static class Distrusting {
        @Bean
        AuthenticationTrustResolver trust() {
            return new AuthenticationTrustResolverImpl() {
                @Override
                public boolean isRememberMe(org.springframework.security.core.Authentication token) {
                    return token != null && token.getName().equals("guest");
                }
            };
        }
    }

    @Test
    void itsTrustResolverSaysWhoIsOnlyRemembered() {
        try (App app =
                Apps.with(Distrusting.class, "authz.rules[0].path=/**", "authz.rules[0].access=fullyAuthenticated")) {
            assertThat(Apps.statuses(app, "/page")).containsExactly(401, 403, 200, 200);
        }
    }

    static class OwnHolder {
        @Bean
        static SecurityContextHolderStrategy holder() {
            return new SeparateHolder();
        }
    }

    static class SeparateHolder implements SecurityContextHolderStrategy {
        private static final ThreadLocal<SecurityContext> HELD = ThreadLocal.withInitial(SecurityContextImpl::new);

        @Override
        public void clearContext() {
            HELD.remove();
        }

        @Override
        public SecurityContext getContext() {
            return HELD.get();
        }

        @Override
        public void setContext(SecurityContext context) {
            HELD.set(context);
        }

        @Override
        public SecurityContext createEmptyContext() {
            return new SecurityContextImpl();
        }
    }

    @Test
    void theCallerComesFromItsHolderBean() {
        try (App app = Apps.with(OwnHolder.class)) {
            assertThat(Apps.statuses(app, "/staff/page")).containsExactly(401, 403, 200, 403);
            assertThat(Apps.statuses(app, "/open/read")).containsExactly(401, 403, 200, 403);
        }
    }
}
