package consumer.security;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

/** Has no filter chain of its own. Each test brings one, or takes Boot's. */
@SpringBootApplication
public class SecurityApplication {
    @Bean
    UserDetailsService users() {
        return new InMemoryUserDetailsManager(
                User.withUsername("zhangsan")
                        .password("{noop}pw")
                        .authorities("r1")
                        .build(),
                User.withUsername("lisi").password("{noop}pw").roles("r2").build());
    }
}
