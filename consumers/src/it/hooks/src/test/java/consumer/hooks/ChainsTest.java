package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import consumer.support.App;
import consumer.support.Reply;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.authentication.HttpStatusEntryPoint;
import org.springframework.security.web.authentication.switchuser.SwitchUserFilter;
import org.springframework.security.web.authentication.www.BasicAuthenticationFilter;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.context.SecurityContextHolderFilter;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.filter.CorsFilter;
import org.springframework.web.filter.UrlHandlerFilter;

@ExtendWith(OutputCaptureExtension.class)
class ChainsTest {
    static Filter answering() {
        return (request, response, chain) -> {
            if (((HttpServletRequest) request).getRequestURI().equals("/admin/export")) {
                response.getWriter().print("exported");
            } else {
                chain.doFilter(request, response);
            }
        };
    }

    private static SwitchUserFilter switching(UserDetailsService users) {
        SwitchUserFilter filter = new SwitchUserFilter();
        filter.setUserDetailsService(users);
        filter.setSwitchUserMatcher(request -> request.getRequestURI().equals("/admin/switch"));
        filter.setTargetUrl("/page");
        filter.afterPropertiesSet();
        return filter;
    }

    static class Behind {
        @Bean
        SecurityFilterChain chain(HttpSecurity http, UserDetailsService users) throws Exception {
            return http.httpBasic(withDefaults())
                    .addFilterAfter(answering(), AuthorizationFilter.class)
                    .addFilter(switching(users))
                    .build();
        }
    }

    static class BehindItsRules extends Behind {
        @Bean
        @Override
        SecurityFilterChain chain(HttpSecurity http, UserDetailsService users) throws Exception {
            return super.chain(
                    http.authorizeHttpRequests(rules -> rules.anyRequest().permitAll()), users);
        }
    }

    record OwnChain(UserDetailsService users) implements SecurityFilterChain {
        @Override
        public boolean matches(HttpServletRequest request) {
            return true;
        }

        @Override
        public List<Filter> getFilters() {
            return List.of(
                    new SecurityContextHolderFilter(new RequestAttributeSecurityContextRepository()),
                    new BasicAuthenticationFilter(new ProviderManager(new DaoAuthenticationProvider(users))),
                    new AnonymousAuthenticationFilter("key"),
                    new ExceptionTranslationFilter(new HttpStatusEntryPoint(HttpStatus.UNAUTHORIZED)),
                    switching(users),
                    answering());
        }
    }

    static class ByHand {
        @Bean
        SecurityFilterChain chain(UserDetailsService users) {
            return new OwnChain(users);
        }
    }

    static class Misplaced {
        @Bean
        SecurityFilterChain chain(HttpSecurity http, UserDetailsService users) throws Exception {
            AuthorizationFilter first = new AuthorizationFilter((token, request) -> new AuthorizationDecision(true));
            AuthorizationFilter last = new AuthorizationFilter((token, request) -> new AuthorizationDecision(true)) {};
            return http.httpBasic(withDefaults())
                    .addFilterBefore(first, BasicAuthenticationFilter.class)
                    .addFilterBefore(switching(users), BasicAuthenticationFilter.class)
                    .addFilterAfter(answering(), AuthorizationFilter.class)
                    .addFilterAfter(last, AuthorizationFilter.class)
                    .build();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Behind.class, BehindItsRules.class, ByHand.class, Misplaced.class})
    void filtersBehindThePlaceOfAuthorizationAnswerAfterTheRules(Class<?> chain) {
        try (App app = Apps.withChain(chain)) {
            assertThat(Apps.statuses(app, "/admin/export")).containsExactly(401, 403, 403, 200);
            assertThat(Apps.statuses(app, "/admin/switch?username=staff")).containsExactly(401, 403, 403, 302);
        }
    }

    record ByParameter() implements Filter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            String role = request.getParameter("role");
            if (role != null) {
                SecurityContextHolder.getContext()
                        .setAuthentication(new TestingAuthenticationToken("token", "", "ROLE_" + role));
            }
            chain.doFilter(request, response);
        }
    }

    static class LateChange {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(withDefaults())
                    .addFilterAfter(new ByParameter(), AuthorizationFilter.class)
                    .build();
        }
    }

    @Test
    void aCallerWhomALaterFilterChangesIsDecidedAgain() {
        try (App app = Apps.withChain(LateChange.class)) {
            assertThat(Apps.statuses(app, "/admin/page?role=GUEST")).containsExactly(401, 403, 403, 403);
            assertThat(Apps.statuses(app, "/admin/page?role=ADMIN")).containsExactly(401, 403, 403, 200);
        }
    }

    static class LateSignIn {
        private static SecurityFilterChain chain(String area, Filter signIn) {
            return new DefaultSecurityFilterChain(
                    request -> request.getRequestURI().startsWith(area),
                    new SecurityContextHolderFilter(new RequestAttributeSecurityContextRepository()),
                    new ExceptionTranslationFilter(new HttpStatusEntryPoint(HttpStatus.UNAUTHORIZED)),
                    signIn,
                    answering());
        }

        @Bean
        SecurityFilterChain plain() {
            return chain("/admin", new ByParameter());
        }

        @Bean
        SecurityFilterChain hidden() {
            return chain("/page", (request, response, next) -> new ByParameter().doFilter(request, response, next));
        }
    }

    @Test
    void aHandWrittenChainMaySignCallersInBehindItsExceptionTranslation(CapturedOutput log) {
        try (App app = Apps.withChain(
                LateSignIn.class,
                "authz.rules[0].path=/admin/**",
                "authz.rules[0].access=hasRole('ADMIN')",
                "authz.rules[1].path=/**",
                "authz.rules[1].access=!hasRole('GUEST')")) {
            assertThat(Stream.of("/admin/export", "/admin/export?role=ADMIN", "/page?role=GUEST", "/page?role=STAFF")
                            .map(target -> app.get(target).status()))
                    .containsExactly(401, 200, 403, 200);
            assertThat(log).contains("ByParameter", "runs before the rules", "runs after the rules");
        }
    }

    static class NoBean {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.securityMatcher("/open/**").build();
        }

        @Bean
        WebSecurityCustomizer added(UserDetailsService users) {
            return web -> web.addSecurityFilterChainBuilder(() -> new OwnChain(users));
        }
    }

    @Test
    void aChainThatCannotBeJoinedStopsStartUp() {
        assertThat(Apps.refusal(() -> Apps.withChain(NoBean.class)))
                .contains("SwitchUserFilter", "its chain is no bean");
    }

    static class EarlyFilters {
        @Bean
        CorsFilter cors() {
            CorsConfiguration allowed = new CorsConfiguration();
            allowed.addAllowedOrigin("https://app.example");
            allowed.addAllowedMethod("*");
            return new CorsFilter(request -> allowed);
        }

        @Bean
        UrlHandlerFilter slashes() {
            return UrlHandlerFilter.trailingSlashHandler("/**").wrapRequest().build();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Apps.Basic.class, Behind.class, BehindItsRules.class, ByHand.class})
    void corsAndTrailingSlashesAreTheSameWhateverTheChain(Class<?> chain) {
        try (App app = App.start(
                List.of(HooksApplication.class, EarlyFilters.class, chain),
                "authz.rules[0].path=/staff/page",
                "authz.rules[0].access=hasRole('STAFF')",
                "authz.rules[1].path=/**",
                "authz.rules[1].access=authenticated")) {
            assertThat(Apps.statuses(app, "/staff/page/")).containsExactly(401, 403, 200, 403);
            Reply preflight = app.get("/staff/page")
                    .method("OPTIONS")
                    .header("Origin", "https://app.example")
                    .header("Access-Control-Request-Method", "PUT")
                    .send();
            Reply denied = app.get("/staff/page")
                    .header("Origin", "https://app.example")
                    .send();
            assertThat(List.of(preflight, denied))
                    .extracting(reply -> reply.status() + " " + reply.header("Access-Control-Allow-Origin"))
                    .containsExactly("200 https://app.example", "401 https://app.example");
        }
    }

    static class OwnLoginPage {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.formLogin(form -> form.loginPage("/sign-in")).build();
        }
    }

    @Test
    void aLoginPageThatTheRulesCloseIsNamed(CapturedOutput log) {
        Apps.withChain(OwnLoginPage.class).close();
        assertThat(log).contains("loginPage: /sign-in", "Add a permitAll rule");
    }

    static class KeptRules {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(withDefaults())
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/admin/**")
                            .denyAll()
                            .anyRequest()
                            .permitAll())
                    .build();
        }
    }

    private static List<String> menus(Class<?> chain) {
        try (App app = Apps.withChain(chain)) {
            return Stream.of("anonymous", "staff", "admin")
                    .map(user -> app.get("/open/menu").as(user).body().strip().replaceAll("\\s+", " "))
                    .toList();
        }
    }

    @Test
    void aMenuShowsTheLinksThatAllRulesAllow() {
        assertThat(menus(Apps.Basic.class)).containsExactly("open", "open staff role", "open admin");
        assertThat(menus(KeptRules.class)).containsExactly("open", "open staff role", "open");
    }
}
