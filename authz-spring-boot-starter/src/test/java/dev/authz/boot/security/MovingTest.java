package dev.authz.boot.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpMethod;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;

/** The four steps from Spring Security's URL rules to authz: observe, import, compare and switch. */
@ExtendWith(OutputCaptureExtension.class)
class MovingTest {
    /** What the anonymous caller, user and admin get from the chain's own rules. */
    private static final Map<String, List<Integer>> ANSWERS = Map.of(
            "GET /about", List.of(200, 200, 200),
            "GET /products/1", List.of(401, 200, 200),
            "POST /products/1", List.of(401, 403, 200),
            "GET /admin/users", List.of(401, 403, 200),
            "GET /staff", List.of(401, 200, 403),
            "GET /other", List.of(401, 200, 200));

    @TempDir
    private static Path folder;

    private static App observing;
    private static String startUp;

    static class Before {
        @Bean
        SecurityFilterChain web(HttpSecurity http) {
            return http.httpBasic(withDefaults())
                    .csrf(csrf -> csrf.disable())
                    .authorizeHttpRequests(rules -> {
                        rules.requestMatchers("/about", "/error").permitAll();
                        rules.requestMatchers(HttpMethod.POST, "/products/**").hasRole("ADMIN");
                        rules.requestMatchers("/admin/**", "/actuator/**").hasRole("ADMIN");
                        rules.requestMatchers("/admin/users").hasRole("USER");
                        rules.requestMatchers("/staff")
                                .access(new WebExpressionAuthorizationManager(
                                        "hasAuthority('GROUP_STAFF') and !hasRole('ADMIN')"));
                        rules.anyRequest().authenticated();
                    })
                    .build();
        }
    }

    static class After {
        @Bean
        SecurityFilterChain web(HttpSecurity http) {
            return http.httpBasic(withDefaults()).csrf(csrf -> csrf.disable()).build();
        }
    }

    @BeforeAll
    static void observe(CapturedOutput output) throws IOException {
        Path candidate = Files.writeString(folder.resolve("candidate.yml"), "rules: [{path: /**, access: denyAll}]");
        observing = App.start("""
                authz.observe: true
                authz.candidate.file: '%s'
                authz.source.poll-interval: 20ms
                management.endpoints.web.exposure.include: authz
                logging.level.dev.authz.decisions: debug
                """.formatted(candidate), SecurityUsers.class, Before.class, Echo.class);
        startUp = output.getAll();
    }

    @AfterAll
    static void stop() {
        observing.close();
    }

    @Test
    void observingChangesNoAnswerAndExplainsTheChainsDenials(CapturedOutput output) {
        assertAnswers(observing);
        assertThat(output).contains("DENIED GET /admin/users for user", "hasRole('ADMIN') is false");
    }

    @Test
    void startUpNamesTheChainsRuleThatIsNeverReached() {
        assertThat(startUp).containsSubsequence("chain web, matcher 6", "/admin/users", "Never reached");
    }

    @Test
    void theImportHasTheChainsRulesInTheirOrder() {
        assertThat(imported().lines().map(String::strip).filter(line -> !line.startsWith("#")))
                .containsExactly(
                        "rules:",
                        "- path: [/about, /error]",
                        "access: permitAll",
                        "- path: /products/**",
                        "method: POST",
                        "access: \"hasRole('ADMIN')\"",
                        "- path: [/admin/**, /actuator/**]",
                        "access: \"hasRole('ADMIN')\"",
                        "- path: /staff",
                        "access: \"hasAuthority('GROUP_STAFF') and !hasRole('ADMIN')\"",
                        "- path: /**",
                        "access: authenticated");
    }

    @Test
    void theComparisonFindsTheImportEquivalentAndALoosenedOneWider() throws IOException {
        propose(imported(), "equivalent");
        assertAnswers(observing);
        assertThat(comparison().<Integer>read("traffic.compared")).isGreaterThanOrEqualTo(3 * ANSWERS.size());
        assertThat(comparison().<Map<String, Object>>read("traffic"))
                .containsEntry("wouldGrant", 0)
                .containsEntry("wouldDeny", 0);

        propose(imported().replace("access: authenticated", "access: permitAll"), "wider");
        assertThat(observing.get("/other").status()).isEqualTo(401);
        assertThat(comparison().<Integer>read("traffic.wouldGrant")).isEqualTo(1);
    }

    @Test
    void afterTheSwitchTheImportGivesTheSameAnswers() throws IOException {
        Path rules = Files.writeString(folder.resolve("rules.yml"), imported());
        try (App switched =
                App.start("authz.source.file: '" + rules + "'", SecurityUsers.class, After.class, Echo.class)) {
            assertAnswers(switched);
        }
    }

    private static void assertAnswers(App app) {
        ANSWERS.forEach((request, statuses) -> {
            String[] methodAndPath = request.split(" ", 2);
            assertThat(SecurityUsers.statuses(app, methodAndPath[0], methodAndPath[1]))
                    .as(request)
                    .isEqualTo(statuses);
        });
    }

    private static String imported() {
        return observing
                .get("/actuator/authz/import")
                .header("Accept", "application/yaml")
                .as("admin")
                .send()
                .body();
    }

    private static void propose(String document, String verdict) throws IOException {
        Files.writeString(folder.resolve("candidate.yml"), document);
        Awaitility.await()
                .untilAsserted(
                        () -> assertThat(comparison().<String>read("verdict")).isEqualTo(verdict));
    }

    private static DocumentContext comparison() {
        return JsonPath.parse(
                observing.get("/actuator/authz/compare").as("admin").send().body());
    }
}
