package consumer.moving;

import java.util.Map;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.DelegatingPasswordEncoder;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

/** It scans for nothing, so that each test can bring its own chains. */
@SpringBootConfiguration
@EnableAutoConfiguration
public class Shop {
    @Bean
    UserDetailsService users() {
        return new InMemoryUserDetailsManager(
                User.withUsername("admin").password("{noop}pw").roles("ADMIN").build(),
                User.withUsername("clerk")
                        .password("{noop}pw")
                        .authorities("ROLE_CLERK", "read")
                        .build(),
                User.withUsername("user").password("{noop}pw").roles("USER").build());
    }

    /** Without a hash, which the default encoder would store at the first sign-in. */
    @Bean
    @SuppressWarnings("deprecation")
    PasswordEncoder encoder() {
        return new DelegatingPasswordEncoder("noop", Map.of("noop", NoOpPasswordEncoder.getInstance()));
    }
}
