package consumer.security;

import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

/** The lines that the start-up advice and the docs give. */
class AdvisedChain {
    @Bean
    SecurityFilterChain signIn(HttpSecurity http) throws Exception {
        return http.formLogin(Customizer.withDefaults())
                .httpBasic(Customizer.withDefaults())
                .build();
    }
}
