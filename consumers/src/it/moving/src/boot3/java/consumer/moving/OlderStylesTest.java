package consumer.moving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import consumer.support.App;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.servlet.util.matcher.MvcRequestMatcher;
import org.springframework.security.web.util.matcher.AntPathRequestMatcher;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.PathMatchConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.handler.HandlerMappingIntrospector;

/** What only Spring 6 and Spring Security 6 have. */
@SuppressWarnings({"deprecation", "removal"})
class OlderStylesTest {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Open {}

    @RestController
    static class Slashes implements WebMvcConfigurer {
        @Override
        public void configurePathMatch(PathMatchConfigurer paths) {
            paths.setUseTrailingSlashMatch(true);
        }

        @GetMapping({"/reports", "/about"})
        String page() {
            return "page";
        }

        @GetMapping("/users/{id}")
        String user(@PathVariable long id) {
            return "user";
        }

        @Open
        @GetMapping({"/closed/door", "/closed/hall/"})
        String door() {
            return "door";
        }

        @Bean
        SecurityFilterChain signIn(HttpSecurity http) throws Exception {
            return Moves.basic(http).build();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ant-path-matcher", "path-pattern-parser"})
    void aTrailingSlashNeedsWhatThePathWithoutItNeeds(String strategy) {
        try (App app = App.start(
                List.of(Shop.class, Slashes.class),
                "spring.mvc.pathmatch.matching-strategy=" + strategy,
                "authz.rules[0].annotated=" + Open.class.getName(),
                "authz.rules[0].access=permitAll",
                "authz.rules[1].path=/reports, /users/7, /closed/**",
                "authz.rules[1].access=hasRole('ADMIN')",
                "authz.rules[2].path=/**",
                "authz.rules[2].access=permitAll")) {
            for (String path :
                    List.of("/reports", "/reports/", "/report%73/", "/users/7/", "/users/007/", "/users/+7/")) {
                assertThat(Moves.statuses(app, path)).as(path).containsExactly(401, 403, 403, 200);
            }
            for (String path : List.of("/about/", "/users/8/", "/closed/door/", "/closed/hall/")) {
                assertThat(Moves.statuses(app, path)).as(path).containsOnly(200);
            }
            assertThat(app.get("/actuator/authz/explain?path=/reports/&user=user")
                            .body())
                    .contains("\"granted\":false");
        }
    }

    static class Suffixes implements WebMvcConfigurer {
        @Override
        public void configurePathMatch(PathMatchConfigurer paths) {
            paths.setUseSuffixPatternMatch(true);
        }
    }

    @Test
    void suffixMatchingIsStillRefused() {
        assertThatThrownBy(() -> App.start(
                                List.of(Shop.class, Suffixes.class),
                                "spring.mvc.pathmatch.matching-strategy=ant-path-matcher")
                        .close())
                .hasMessageContaining("suffix pattern matching");
    }

    static class OlderWithoutAnonymous {
        @Bean
        SecurityFilterChain voters(HttpSecurity http) throws Exception {
            return Moves.basic(http)
                    .anonymous(anonymous -> anonymous.disable())
                    .authorizeRequests(rules -> rules.requestMatchers("/bean")
                            .access("@guard.any(request)")
                            .anyRequest()
                            .authenticated())
                    .build();
        }

        @Bean
        ImportTest.Guard guard() {
            return new ImportTest.Guard();
        }
    }

    @Test
    void theOlderRulesAskNoBeanWithoutACaller() {
        try (App app = Moves.observe(OlderWithoutAnonymous.class)) {
            assertThat(app.get("/bean").status()).isEqualTo(401);
            assertThat(Moves.rulesOf(Moves.document(app))).contains("/bean denyAll");
        }
    }

    static class OlderMatchers {
        @Bean
        @Order(1)
        SecurityFilterChain voters(HttpSecurity http) throws Exception {
            return Moves.basic(http)
                    .securityMatcher("/old/**")
                    .authorizeRequests(rules -> rules.requestMatchers("/old/admin")
                            .hasRole("ADMIN")
                            .requestMatchers("/old/{name}")
                            .access("#name == authentication.name"))
                    .build();
        }

        @Bean
        @Order(2)
        SecurityFilterChain web(HttpSecurity http, HandlerMappingIntrospector introspector) throws Exception {
            return Moves.basic(http)
                    .authorizeHttpRequests(
                            rules -> rules.requestMatchers(new AntPathRequestMatcher("/shop/**/*.js", "POST"))
                                    .denyAll()
                                    .requestMatchers(new AntPathRequestMatcher("/shop/admin/**", null, false))
                                    .hasRole("ADMIN")
                                    .requestMatchers(new AntPathRequestMatcher("shop/slashless"))
                                    .permitAll()
                                    .requestMatchers(new MvcRequestMatcher.Builder(introspector)
                                            .servletPath("/shop")
                                            .pattern("/cart"))
                                    .anonymous()
                                    .requestMatchers("/files/{*rest}")
                                    .hasRole("CLERK")
                                    .anyRequest()
                                    .authenticated())
                    .build();
        }
    }

    @Test
    void antAndMvcMatchersAndVoterExpressionsAreImported() {
        try (App app = Moves.observe(OlderMatchers.class, "spring.mvc.servlet.path=/shop")) {
            assertThat(Moves.rulesOf(app.get("/shop/actuator/authz/import")
                            .header("Accept", "application/yaml")
                            .as("admin")
                            .body()))
                    .containsExactly(
                            "/shop/old/admin hasRole('ROLE_ADMIN')",
                            "/shop/old/{name} #name == authentication.name",
                            "/shop/old/** permitAll",
                            "/shop/**/*.js POST denyAll",
                            "/{segment1:(?i)shop}/{segment2:(?i)admin}/** hasRole('ADMIN')",
                            "/shop/cart anonymous",
                            "/shop/files/{*rest} hasRole('CLERK')",
                            "/** authenticated");
        }
    }
}
