package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.springframework.security.config.Customizer.withDefaults;

import com.jayway.jsonpath.JsonPath;
import consumer.support.App;
import dev.authz.boot.test.AccessFile;
import jakarta.annotation.security.RolesAllowed;
import jakarta.servlet.DispatcherType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpMethod;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class MatrixTest {
    private static final String[] SETTINGS = {
        "management.endpoints.web.exposure.include=authz", "authz.rules[0].path=/**", "authz.rules[0].access=permitAll"
    };

    @RestController
    @EnableMethodSecurity
    static class Kept {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(withDefaults())
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/actuator/**", "/closed/**")
                            .hasRole("ADMIN")
                            .requestMatchers(HttpMethod.POST, "/orders/*")
                            .denyAll()
                            .requestMatchers("/some/1")
                            .hasRole("STAFF")
                            .requestMatchers("/own")
                            .access((token, request) -> new AuthorizationDecision(true))
                            .requestMatchers("/orders/**", "/some/*")
                            .authenticated()
                            .requestMatchers("/open/**")
                            .permitAll())
                    .build();
        }

        @GetMapping({"/closed/{id}", "/orders/{id}", "/some/{id}", "/own", "/unmatched"})
        void page() {}
    }

    @RestController
    @EnableMethodSecurity(jsr250Enabled = true)
    static class Unusual {
        @Bean
        @Order(1)
        SecurityFilterChain nobody(HttpSecurity http) throws Exception {
            return http.securityMatcher("/public/**")
                    .authorizeHttpRequests(rules -> rules.anyRequest().permitAll())
                    .build();
        }

        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.httpBasic(withDefaults())
                    .formLogin(login -> login.permitAll())
                    .authorizeHttpRequests(rules -> rules.dispatcherTypeMatchers(DispatcherType.ERROR)
                            .permitAll()
                            .requestMatchers("/prefixed")
                            .permitAll()
                            .anyRequest()
                            .hasRole("ADMIN"))
                    .build();
        }

        @GetMapping("/public/staff")
        @PreAuthorize("hasRole('ADMIN')")
        public void staff() {}

        @GetMapping("/prefixed")
        @RolesAllowed("ROLE_ADMIN")
        public void prefixed() {}

        @GetMapping("/inner")
        public void inner() {
            staff();
        }
    }

    @Test
    void whatItReadsOtherwiseIsNotClaimed(CapturedOutput log) {
        try (App app = Apps.withChain(Unusual.class, SETTINGS)) {
            String matrix = app.get("/actuator/authz/matrix").as("admin").body();
            Map.of("/public/staff", "DD?", "/prefixed", "???", "/inner", "DDG")
                    .forEach((path, cells) -> assertThat(
                                    JsonPath.<List<String>>read(matrix, "endpoints[?(@.path == '" + path + "')].cells"))
                            .as(path)
                            .singleElement()
                            .asString()
                            .startsWith(cells));
            assertThat(log).contains("Unusual.inner reaches this");
        }
    }

    @RestController
    static class Worded {
        @Bean
        SecurityFilterChain chain(HttpSecurity http, Environment settings) throws Exception {
            String key = UUID.randomUUID().toString();
            return http.httpBasic(withDefaults())
                    .authorizeHttpRequests(rules -> rules.requestMatchers(settings.getProperty("closed", "/docs/a"))
                            .hasRole("ADMIN")
                            .requestMatchers("/docs/inside")
                            .access(IpAddressAuthorizationManager.hasIpAddress(
                                    settings.getProperty("range", "10.0.0.0/16")))
                            .requestMatchers("/docs/key")
                            .access((token, request) -> new AuthorizationDecision(
                                    key.equals(request.getRequest().getHeader("Key"))))
                            .anyRequest()
                            .access(new WebExpressionAuthorizationManager(
                                    settings.getProperty("rest", "authenticated"))))
                    .build();
        }

        @GetMapping("/docs/{name}")
        void docs() {}
    }

    @Test
    void theAccessFileFollowsWhatOnlySpringSecurityCanDecide(@TempDir Path folder) {
        List<Boolean> passed = new ArrayList<>();
        for (String settings :
                List.of("range=10.0.0.0/16", "other=1", "closed=/docs/b", "rest=permitAll", "range=10.0.0.0/8")) {
            System.setProperty("access.accept", String.valueOf(passed.isEmpty()));
            try (App app = Apps.withChain(Worded.class, SETTINGS[1], SETTINGS[2], settings)) {
                passed.add(
                        catchThrowable(() -> AccessFile.verify(app.context(), folder.resolve("access.txt"))) == null);
            } finally {
                System.clearProperty("access.accept");
            }
        }
        assertThat(passed).containsExactly(true, true, false, false, false);
    }

    @Test
    void itsRulesAndAnnotationsCountInEachCellAndFinding(CapturedOutput log) {
        try (App app = Apps.withChain(Kept.class, SETTINGS)) {
            String matrix = app.get("/actuator/authz/matrix").as("admin").body();
            assertThat(JsonPath.<List<String>>read(matrix, "callers[*].label"))
                    .containsExactly("anonymous", "signed in", "ROLE_ADMIN", "ROLE_STAFF");
            Map.of(
                            "/closed/{id}",
                            "DDGD",
                            "/orders/{id}",
                            "DGGG",
                            "/some/{id}",
                            "D??G",
                            "/own",
                            "????",
                            "/unmatched",
                            "DDDD",
                            "/open/read",
                            "DDDG",
                            "/open/list",
                            "GGGG")
                    .forEach((path, cells) -> assertThat(
                                    JsonPath.<List<String>>read(matrix, "endpoints[?(@.path == '" + path + "')].cells"))
                            .as(path)
                            .containsExactly(cells));
            assertThat(log).doesNotContain("anonymous caller can reach");
        }
    }
}
