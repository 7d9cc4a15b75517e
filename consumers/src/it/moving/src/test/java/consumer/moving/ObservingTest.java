package consumer.moving;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import dev.authz.core.method.PreAuthorize;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.security.access.prepost.PreFilter;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.PathMatchConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.util.pattern.PathPatternParser;

@ExtendWith(OutputCaptureExtension.class)
class ObservingTest {
    @RestController
    static class Annotated implements WebMvcConfigurer {
        @GetMapping("/ours")
        @PreAuthorize("hasRole('ADMIN')")
        public String ours() {
            return "ours";
        }

        @GetMapping("/dormant")
        @org.springframework.security.access.prepost.PreAuthorize("hasRol('ADMIN')")
        public String dormant() {
            return "dormant";
        }

        @PreFilter("false")
        public void filtered(List<String> all) {}

        @Override
        public void configurePathMatch(PathMatchConfigurer paths) {
            PathPatternParser anyCase = new PathPatternParser();
            anyCase.setCaseSensitive(false);
            paths.setPatternParser(anyCase);
        }

        @Bean
        String authzFilter() {
            return "a name that the application had first";
        }

        @Bean
        SecurityFilterChain open(HttpSecurity http) throws Exception {
            return Moves.basic(http).build();
        }
    }

    @Test
    void onlyOurAnnotationsAreEnforcedAndNoFindingStopsTheStart(CapturedOutput log) {
        try (App app = Moves.observe(Annotated.class)) {
            assertThat(Moves.statuses(app, "/ours")).containsExactly(401, 403, 403, 200);
            assertThat(Moves.statuses(app, "/DORMANT")).containsOnly(200);
            assertThat(log.getOut()).contains("Nothing enforces this at present", "Make the parser case-sensitive");
            assertThat(app.get("/actuator/authz").body()).doesNotContain("\"severity\":\"error\"");
        }
    }

    static class OwnChain {
        @Bean
        SecurityFilterChain odd() {
            return new SecurityFilterChain() {
                @Override
                public boolean matches(HttpServletRequest request) {
                    return request.getRequestURI().startsWith("/closed");
                }

                @Override
                public List<Filter> getFilters() {
                    return List.of(new AuthorizationFilter((caller, request) -> new AuthorizationDecision(false)));
                }
            };
        }
    }

    @Test
    void aChainThatCannotBeReadCostsOnlyTheImport() {
        try (App app = Moves.observe(OwnChain.class)) {
            assertThat(app.get("/actuator/health").status()).isEqualTo(200);
            assertThat(Moves.rulesOf(Moves.document(app))).containsExactly("/** denyAll");
        }
    }
}
