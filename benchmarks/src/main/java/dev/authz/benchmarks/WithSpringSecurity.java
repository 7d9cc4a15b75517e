package dev.authz.benchmarks;

import java.util.stream.IntStream;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;

/** HTTP Basic without sessions, tokens, security headers or a slow hash, as on the authz side. */
@EnableWebSecurity
class WithSpringSecurity {
    @Bean
    SecurityFilterChain chain(HttpSecurity http) {
        return http.httpBasic(Customizer.withDefaults())
                .csrf(csrf -> csrf.disable())
                .headers(headers -> headers.defaultsDisabled().cacheControl(Customizer.withDefaults()))
                .sessionManagement(sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .authorizeHttpRequests(rules -> Workload.named(Server.RULES)
                        .rules()
                        .forEach(line -> rules.requestMatchers(SpringSecurityPeers.matcher(line))
                                .hasAuthority(line.authority())))
                .build();
    }

    @Bean
    UserDetailsService users() {
        return new InMemoryUserDetailsManager(IntStream.range(0, Workload.ROLES)
                .mapToObj(i -> User.withUsername(Workload.nameOf(i))
                        .password("pw")
                        .authorities(Workload.authorityOf(i))
                        .build())
                .toList());
    }

    @Bean
    @SuppressWarnings("deprecation")
    PasswordEncoder encoder() {
        return NoOpPasswordEncoder.getInstance();
    }
}
