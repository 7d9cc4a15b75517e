package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import jakarta.annotation.security.RolesAllowed;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.concurrent.DelegatingSecurityContextCallable;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.switchuser.SwitchUserFilter;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** What an application keeps in Spring Security once its URL rules have moved. */
@ExtendWith(OutputCaptureExtension.class)
class MovedRulesTest {
    static class Switching {
        @Bean
        SecurityFilterChain chain(HttpSecurity http, UserDetailsService users) throws Exception {
            SwitchUserFilter switching = new SwitchUserFilter();
            switching.setUserDetailsService(users);
            switching.setSwitchUserMatcher(request -> request.getRequestURI().equals("/r/r2"));
            switching.setTargetUrl("/");
            switching.afterPropertiesSet();
            return http.httpBasic(Customizer.withDefaults())
                    .addFilter(switching)
                    .build();
        }
    }

    static class Answering {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            Filter answering = (request, response, chain) -> {
                if (((HttpServletRequest) request).getRequestURI().equals("/r/r2")) {
                    ((jakarta.servlet.http.HttpServletResponse) response).sendRedirect("/");
                } else {
                    chain.doFilter(request, response);
                }
            };
            return http.httpBasic(Customizer.withDefaults())
                    .authorizeHttpRequests(rules -> rules.anyRequest().permitAll())
                    .addFilterAfter(answering, AuthorizationFilter.class)
                    .build();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Switching.class, Answering.class})
    void aFilterThatCountsOnUrlRulesIsProtectedByOurs(Class<?> chain) {
        try (App app = Apps.with(chain)) {
            assertThat(Apps.statuses(app.get("/r/r2?username=zhangsan"))).containsExactly(401, 403, 302);
            assertThat(Apps.statuses(app.get("/r/r1"))).containsExactly(401, 200, 403);
            assertThat(Apps.statuses(app.get("/open/callable"))).containsExactly(401, 403, 200);
            assertThat(app.get("/open/forward").as("zhangsan").status()).isEqualTo(403);
        }
    }

    static class DeniedPage {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(Customizer.withDefaults())
                    .exceptionHandling(handling -> handling.accessDeniedPage("/denied"))
                    .build();
        }
    }

    @Test
    void aPageForDenialsThatIsItselfDeniedEndsInA403(CapturedOutput log) {
        try (App app = Apps.with(DeniedPage.class)) {
            assertThat(app.get("/r/r1").as("lisi").status()).isEqualTo(403);
            assertThat(log).contains("/denied, is itself denied");
        }
    }

    @EnableMethodSecurity(jsr250Enabled = true)
    @Import({AdvisedChain.class, ForStaff.class})
    static class Tasks {
        @Bean
        static RoleHierarchy hierarchy() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_r2 > ROLE_STAFF");
        }

        @Bean
        RouterFunction<ServerResponse> routes(
                ForStaff staff, Reports reports, AsyncTaskExecutor applicationTaskExecutor) {
            Callable<String> read = () -> {
                try {
                    return reports.ours();
                } catch (dev.authz.core.intercept.AccessDeniedException e) {
                    return "denied";
                }
            };
            Callable<String> asZhangsan = new DelegatingSecurityContextCallable<>(
                    read,
                    new SecurityContextImpl(UsernamePasswordAuthenticationToken.authenticated(
                            "zhangsan", null, AuthorityUtils.NO_AUTHORITIES)));
            return RouterFunctions.route()
                    .GET("/open/staff", request -> ServerResponse.ok().body(staff.read()))
                    .GET(
                            "/open/tasks",
                            request -> ServerResponse.ok()
                                    .body(applicationTaskExecutor.submit(read).get() + " "
                                            + applicationTaskExecutor
                                                    .submit(asZhangsan)
                                                    .get()))
                    .build();
        }
    }

    static class ForStaff {
        @RolesAllowed("STAFF")
        String read() {
            return "staff";
        }
    }

    @Test
    void itsJsr250AnnotationsAndATasksOwnContextAreHonoured() {
        try (App app = Apps.with(Tasks.class)) {
            assertThat(Apps.statuses(app.get("/open/staff"))).containsExactly(401, 403, 200);
            assertThat(app.get("/open/tasks").as("lisi").body()).isEqualTo("ours denied");
        }
    }
}
