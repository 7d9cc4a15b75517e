package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import dev.authz.core.identity.Authentication;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.logout.SecurityContextLogoutHandler;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.security.web.authentication.preauth.RequestHeaderAuthenticationFilter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The application signs callers in and out through the servlet API, which Spring Security's chain implements. */
class SignInByRequestTest {
    @AutoClose
    private static final App app = App.start(
            List.of(SecurityApplication.class, Changing.class, Keeping.class),
            "server.error.path=/open/sorry",
            "spring.web.error.path=/open/sorry");

    @RestController
    static class Changing {
        @GetMapping("/open/fail")
        void fail(@RequestParam("steps") List<String> steps, HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            take(steps, request, response);
            response.sendError(409);
        }

        @GetMapping("/open/forwardNow")
        void forward(
                @RequestParam("steps") List<String> steps, HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            take(steps, request, response);
            request.getRequestDispatcher("/open/sorry").forward(request, response);
        }

        @GetMapping("/open/forwardNarrowed")
        void forwardNarrowed(HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            HttpServletRequest narrowed = new HttpServletRequestWrapper(request) {
                @Override
                public String getRemoteUser() {
                    return "narrowed";
                }
            };
            request.getRequestDispatcher("/open/remoteUser").forward(narrowed, response);
        }

        @GetMapping("/open/remoteUser")
        String remoteUser(HttpServletRequest request) {
            return request.getRemoteUser();
        }

        @GetMapping("/open/sorry")
        String sorry(HttpServletRequest request) {
            assertThat(String.valueOf(request.getRemoteUser())).isEqualTo(who());
            return who();
        }

        private static String who() {
            return dev.authz.core.identity.SecurityContextHolder.getAuthentication()
                    .filter(Authentication::isAuthenticated)
                    .map(Authentication::getName)
                    .orElse("null");
        }

        private static void take(List<String> steps, HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            for (String step : steps) {
                switch (step) {
                    case "out" -> request.logout();
                    case "handler" -> new SecurityContextLogoutHandler().logout(request, response, null);
                    case "in" -> request.login("lisi", "pw");
                    case "authenticate" -> request.authenticate(response);
                    default -> throw new IllegalArgumentException(step);
                }
            }
        }
    }

    /** Chains that bring the earlier caller to the error dispatch. */
    static class Keeping {
        private static HttpSecurity named(HttpSecurity http, String name) throws Exception {
            return http.securityMatcher(request -> name.equals(request.getParameter("chain")))
                    .httpBasic(Customizer.withDefaults());
        }

        @Bean
        @Order(0)
        SecurityFilterChain withoutLogout(HttpSecurity http) throws Exception {
            return named(http, "withoutLogout")
                    .logout(logout -> logout.disable())
                    .build();
        }

        @Bean
        @Order(1)
        SecurityFilterChain stateless(HttpSecurity http) throws Exception {
            return named(http, "stateless")
                    .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                    .build();
        }

        /** Its filter runs on every dispatch and makes a new token, as that of remember-me does. */
        @Bean
        @Order(2)
        SecurityFilterChain signingInAgain(HttpSecurity http) throws Exception {
            RequestHeaderAuthenticationFilter filter = new RequestHeaderAuthenticationFilter();
            filter.setPrincipalRequestHeader("Authorization");
            filter.setAuthenticationManager(
                    token -> new PreAuthenticatedAuthenticationToken("zhangsan", "", List.of()));
            return named(http, "signingInAgain").addFilter(filter).build();
        }

        @Bean
        @Order(3)
        SecurityFilterChain withoutView(HttpSecurity http) throws Exception {
            return named(http, "withoutView").servletApi(api -> api.disable()).build();
        }
    }

    @Test
    void aForwardKeepsTheApplicationsOwnViewWhereTheChainDoes() {
        assertThat(app.get("/open/forwardNarrowed?chain=withoutView")
                        .as("zhangsan")
                        .body())
                .isEqualTo("narrowed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"withoutLogout", "stateless", "signingInAgain"})
    void noChainBringsBackACallerWhoSignedOut(String chain) {
        assertThat(callersAfter("", chain)).containsOnly("zhangsan");
        assertThat(callersAfter("out", chain)).containsOnly("null");
        assertThat(callersAfter("handler", chain)).containsOnly("null");
    }

    @Test
    void authenticatingAgainDoesNotUndoASignOut() {
        assertThat(callersAfter("out,authenticate", "withoutLogout")).containsOnly("null");
    }

    @ParameterizedTest
    @ValueSource(strings = {"stateless", "signingInAgain"})
    void aLoginOutlastsWhatTheChainBrings(String chain) {
        assertThat(callersAfter("out,in", chain)).containsOnly("lisi");
    }

    /** The caller on the error page and after a forward, in requests that zhangsan sends. */
    private static List<String> callersAfter(String steps, String chain) {
        return Stream.of("fail", "forwardNow")
                .map(path -> app.get("/open/" + path + "?chain=" + chain + "&steps=" + steps)
                        .as("zhangsan")
                        .body())
                .toList();
    }
}
