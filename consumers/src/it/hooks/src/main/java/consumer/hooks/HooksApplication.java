package consumer.hooks;

import java.util.Locale;
import java.util.stream.Stream;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

/** An application that keeps Spring Security for signing in. Each test adds the hooks that it is about. */
@SpringBootConfiguration
@EnableAutoConfiguration
@Import({Pages.class, Documents.class})
public class HooksApplication {
    @Bean
    UserDetailsService users() {
        return new InMemoryUserDetailsManager(Stream.of("admin", "staff", "guest")
                .map(name -> User.withUsername(name)
                        .password("{noop}pw")
                        .authorities("ROLE_" + name.toUpperCase(Locale.ROOT), "GROUP_" + name)
                        .build())
                .toList());
    }
}
