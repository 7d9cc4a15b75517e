package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.web.SecurityFilterChain;

class ChainShapesTest {
    static class NoAnonymous {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(basic -> basic.realmName("theirs"))
                    .anonymous(anonymous -> anonymous.disable())
                    .build();
        }
    }

    static class Partial {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.securityMatcher("/r/r1", "/r/any")
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        @Bean
        WebSecurityCustomizer ignoring() {
            return web -> web.ignoring().requestMatchers("/r/any");
        }
    }

    static class OwnRules {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(Customizer.withDefaults())
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/r/**")
                            .hasRole("r2")
                            .anyRequest()
                            .permitAll())
                    .build();
        }
    }

    @Test
    void withoutItsAnonymousCallerADenialStillReachesItsEntryPoint() {
        try (App app = Apps.with(NoAnonymous.class)) {
            assertThat(Apps.statuses(app.get("/r/r1"))).containsExactly(401, 200, 403);
            assertThat(app.get("/r/r1").send().header("WWW-Authenticate")).startsWith("Basic realm=\"theirs\"");
            assertThat(app.get("/open/who").body()).isEqualTo("reached by anonymousUser");
        }
    }

    @Test
    void aRequestThatNoChainMatchesIsDecidedAsAnonymous() {
        try (App app = Apps.with(Partial.class)) {
            assertThat(Apps.statuses(app.get("/r/r1"))).containsExactly(401, 200, 403);
            for (String unmatched :
                    List.of("/r/r2", "/r/any", "/open/ours", "/open/callable", "/open/forward", "/open/include")) {
                assertThat(Apps.statuses(app.get(unmatched))).as(unmatched).containsOnly(401);
            }
            assertThat(app.get("/r/r2").send().header("Content-Type")).startsWith("application/problem+json");
            assertThat(app.get("/open/who").status()).isEqualTo(200);
        }
    }

    @Test
    void itsOwnRulesAndOursMustBothPass() {
        try (App app = Apps.with(OwnRules.class)) {
            assertThat(Apps.statuses(app.get("/r/r1"))).containsExactly(401, 403, 403);
            assertThat(Apps.statuses(app.get("/r/any"))).containsExactly(401, 403, 200);
        }
    }
}
