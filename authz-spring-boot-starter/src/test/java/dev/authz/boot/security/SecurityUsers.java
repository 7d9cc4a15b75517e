package dev.authz.boot.security;

import dev.authz.boot.support.App;
import dev.authz.boot.support.WithSpringSecurity;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

/** Spring Security with two users, whose roles are there under two prefixes. Each test brings its own chain. */
@Import(WithSpringSecurity.class)
class SecurityUsers {
    @Bean
    UserDetailsService users() {
        return new InMemoryUserDetailsManager(
                User.withUsername("user")
                        .password("pw")
                        .authorities("ROLE_USER", "GROUP_STAFF")
                        .build(),
                User.withUsername("admin")
                        .password("pw")
                        .authorities("ROLE_ADMIN", "GROUP_BOSS")
                        .build());
    }

    /** The default encoder would turn each password into a slow hash at its first use. */
    @Bean
    PasswordEncoder plainPasswords() {
        return new PasswordEncoder() {
            @Override
            public String encode(CharSequence password) {
                return password.toString();
            }

            @Override
            public boolean matches(CharSequence password, String stored) {
                return stored.contentEquals(password);
            }
        };
    }

    /** What the anonymous caller, user and admin get by HTTP Basic. */
    static List<Integer> statuses(App app, String method, String path) {
        return Stream.of("anonymous", "user", "admin")
                .map(name -> app.call(method, path)
                        .header("Accept", "application/json")
                        .as(name)
                        .status())
                .toList();
    }
}
