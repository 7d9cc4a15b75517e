package dev.authz.boot.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.event.AuthorizationDeniedEvent;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;

/** Spring Security signs callers in and answers denials, and authz decides inside its chains. */
class InsideChainTest {
    @AutoClose
    private static final App app =
            App.start("""
            authz.rules:
              - {path: [/admin, /own/admin], access: "hasRole('ADMIN')"}
              - {path: /named, access: "authenticated and principal.username == 'user'"}
              - {path: /both/**, access: "hasRole('USER')"}
              - {path: [/open/**, /own/method], access: permitAll}
              - {path: /signed-in, access: authenticated}
            """, SecurityUsers.class, Chains.class, Reports.class, Pages.class, Handling.class, Echo.class);

    static class Chains {
        final List<String> denials = new CopyOnWriteArrayList<>();

        @Bean
        @Order(1)
        SecurityFilterChain withOwnReplies(HttpSecurity http) {
            return http.securityMatcher("/own/**")
                    .httpBasic(withDefaults())
                    .exceptionHandling(replies -> replies.authenticationEntryPoint(
                                    (request, response, failure) -> response.setStatus(418))
                            .accessDeniedHandler((request, response, denial) -> {
                                var result = ((AuthorizationDeniedException) denial).getAuthorizationResult();
                                response.setStatus(402);
                                response.getWriter().print(((AuthorityAuthorizationDecision) result).getAuthorities());
                            }))
                    .build();
        }

        @Bean
        @Order(2)
        SecurityFilterChain withOwnRules(HttpSecurity http) {
            return http.securityMatcher("/both/**")
                    .httpBasic(withDefaults())
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/both/closed")
                            .denyAll()
                            .anyRequest()
                            .permitAll())
                    .build();
        }

        @Bean
        @Order(3)
        SecurityFilterChain signIn(HttpSecurity http) {
            return http.formLogin(withDefaults())
                    .httpBasic(withDefaults())
                    .csrf(csrf -> csrf.disable())
                    .build();
        }

        @EventListener
        void denied(AuthorizationDeniedEvent<?> event) {
            denials.add(event.getAuthentication().get().getName());
        }
    }

    static class Reports {
        @dev.authz.core.method.PreAuthorize("hasRole('ADMIN')")
        public String byAuthz() {
            return "report";
        }

        @PreAuthorize("hasRole('ADMIN')")
        public String bySpringSecurity() {
            return "report";
        }
    }

    @RestController
    record Pages(Reports reports) {
        @GetMapping({"/open/method", "/own/method"})
        String method() {
            return reports.byAuthz();
        }

        @GetMapping("/open/annotation")
        String annotation() {
            return reports.bySpringSecurity();
        }

        @GetMapping("/open/async")
        Callable<String> async() {
            return reports::byAuthz;
        }

        @GetMapping("/open/forward")
        ModelAndView forward() {
            return new ModelAndView("forward:/admin");
        }

        @GetMapping("/signed-in")
        String token(Authentication token) {
            return token.getClass().getSimpleName() + " of " + token.getName();
        }
    }

    @RestController
    record Handling(Reports reports) {
        @GetMapping("/open/handled")
        String method() {
            return reports.byAuthz();
        }

        @ExceptionHandler(AccessDeniedException.class)
        String denied() {
            return "handled";
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            /open/page,       200, 200, 200
            /signed-in,       401, 200, 200
            /admin,           401, 403, 200
            /named,           401, 200, 403
            /unlisted,        401, 403, 403
            /open/forward,    401, 403, 200
            /open/method,     401, 403, 200
            /open/annotation, 401, 403, 200
            /open/async,      401, 403, 200
            /own/admin,       418, 402, 200
            /own/method,      418, 402, 200
            /both/open,       401, 200, 403
            /both/closed,     401, 403, 403
            """)
    void eachCallerGetsWhatTheRulesAndAnnotationsSay(String path, int anonymous, int user, int admin) {
        assertThat(SecurityUsers.statuses(app, "GET", path)).containsExactly(anonymous, user, admin);
    }

    @Test
    void theChainChallengesAnApiClientAndChecksItsPassword() {
        Reply challenge = app.get("/admin").header("Accept", "application/json").send();
        assertThat(challenge.header("WWW-Authenticate")).startsWith("Basic realm=\"Realm\"");
        assertThat(app.get("/open/page").basic("admin", "wrong").status()).isEqualTo(401);
    }

    @Test
    void aBrowserSignsInByTheChainsFormAndReturnsToItsPage() {
        Reply denied = app.get("/admin").inBrowser().send();
        assertThat(denied.location()).startsWith("/login");

        Reply signedIn =
                Users.login(app, "admin").header("Cookie", denied.cookie()).send();
        assertThat(signedIn.location()).startsWith("/admin");
        assertThat(app.get("/admin").header("Cookie", signedIn.cookie()).send().body())
                .isEqualTo("GET /admin as admin");

        app.call("POST", "/logout").header("Cookie", signedIn.cookie()).send();
        assertThat(app.get("/admin")
                        .header("Cookie", signedIn.cookie())
                        .inBrowser()
                        .send()
                        .location())
                .startsWith("/login");
    }

    @Test
    void theChainsDeniedHandlerLearnsWhatTheCallerLacks() {
        assertThat(app.get("/own/admin").as("user").send().body()).isEqualTo("[ROLE_ADMIN]");
    }

    @Test
    void anExceptionHandlerForSpringSecuritysDenialTakesThatOfAMethod() {
        assertThat(app.get("/open/handled").as("user").send().body()).isEqualTo("handled");
        assertThat(app.get("/open/handled").as("admin").send().body()).isEqualTo("report");
    }

    @Test
    void aControllerStillTakesSpringSecuritysToken() {
        assertThat(app.get("/signed-in").as("user").send().body())
                .isEqualTo("UsernamePasswordAuthenticationToken of user");
    }

    @Test
    void springSecuritysListenersHearOfEachDeniedUrlOnce() {
        List<String> denials = app.bean(Chains.class).denials;
        denials.clear();
        SecurityUsers.statuses(app, "GET", "/admin");
        assertThat(denials).containsExactly("anonymousUser", "user");
    }
}
