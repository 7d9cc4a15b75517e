package consumer.moving;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.config.annotation.authorization.EnableMultiFactorAuthentication;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

class FactorsTest {
    @EnableMultiFactorAuthentication(authorities = {"FACTOR_PASSWORD", "FACTOR_OTT"})
    static class TwoFactors {
        @Bean
        SecurityFilterChain web(HttpSecurity http) {
            return http.authorizeHttpRequests(rules -> rules.requestMatchers("/actuator/**")
                            .permitAll()
                            .requestMatchers("/exempt")
                            .access(AuthorityAuthorizationManager.hasRole("CLERK"))
                            .requestMatchers("/all")
                            .hasAllRoles("CLERK", "ADMIN")
                            .anyRequest()
                            .authenticated())
                    .build();
        }
    }

    @Test
    void factorsThatHoldEverywhereAreLeftToAuthzAndAnExemptRuleIsMarked() {
        try (App app = Moves.observe(TwoFactors.class)) {
            String document = Moves.document(app);
            assertThat(Moves.rulesOf(document))
                    .containsExactly(
                            "/actuator/** permitAll",
                            "/exempt hasRole('CLERK')",
                            "/all hasAllRoles('CLERK', 'ADMIN')",
                            "/** authenticated");
            assertThat(document).containsOnlyOnce("required no factors");
            assertThat(Stream.of("/exempt", "/other")
                            .map(path -> Moves.parsed(
                                            app.get("/actuator/authz/explain?authorities=ROLE_CLERK&path=" + path)
                                                    .body())
                                    .get("granted")))
                    .containsExactly(true, false);
        }
    }
}
