package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import consumer.support.App;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.FilterSecurityInterceptor;

@SuppressWarnings({"deprecation", "removal"})
class OlderChainTest {
    static class Moved {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(withDefaults())
                    .addFilterAfter(ChainsTest.answering(), FilterSecurityInterceptor.class)
                    .build();
        }
    }

    static class Kept extends Moved {
        @Bean
        @Override
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return super.chain(
                    http.authorizeRequests(rules -> rules.anyRequest().authenticated()));
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Moved.class, Kept.class})
    void aFilterAfterItsOlderInterceptorAnswersAfterTheRules(Class<?> chain) {
        try (App app = Apps.withChain(chain)) {
            assertThat(Apps.statuses(app, "/admin/export")).containsExactly(401, 403, 403, 200);
        }
    }
}
