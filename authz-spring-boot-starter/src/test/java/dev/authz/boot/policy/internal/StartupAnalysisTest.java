package dev.authz.boot.policy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.core.method.PreAuthorize;
import dev.authz.core.method.Secured;
import jakarta.annotation.security.DenyAll;
import jakarta.servlet.http.HttpServlet;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

@ExtendWith(OutputCaptureExtension.class)
class StartupAnalysisTest {
    private static final String DEAD = """
            authz:
              rules:
                - path: /orders/**
                  access: authenticated
                - path: /orders/7
                  access: hasRole('A')
            """;

    @RestController
    static class Orders {
        @GetMapping("/orders/{id}")
        @PreAuthorize("hasRole('B')")
        String one() {
            return "order";
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class More implements WebMvcConfigurer {
        @Bean
        RouterFunction<ServerResponse> functional() {
            HandlerFunction<ServerResponse> ok = request -> ServerResponse.ok().build();
            return RouterFunctions.route()
                    .path(
                            "/fn",
                            nested -> nested.GET("/a", ok).POST(RequestPredicates.accept(MediaType.TEXT_PLAIN), ok))
                    .route(RequestPredicates.DELETE("/x").or(RequestPredicates.PUT("/y")), ok)
                    .build();
        }

        @Bean
        ServletRegistrationBean<HttpServlet> legacy() {
            return new ServletRegistrationBean<>(new HttpServlet() {}, "/legacy/*", "*.do");
        }

        @Override
        public void addResourceHandlers(ResourceHandlerRegistry registry) {
            registry.addResourceHandler("/assets/**").addResourceLocations("classpath:/dev/authz/boot/actuate/");
        }
    }

    private static App start(String yaml, Class<?>... sources) {
        return App.start(
                "management.endpoints.web.exposure.exclude: '*'\nmanagement.endpoints.web.discovery.enabled: false\n"
                        + yaml,
                sources);
    }

    private static List<String> findings(App app) {
        return app.bean(PolicyInForce.class).current().findings().stream()
                .map(finding -> finding.text() + " | " + finding.message())
                .toList();
    }

    @Test
    void aDeadRuleStopsStartUpBeforeThePortOpens(CapturedOutput log) {
        assertThat(App.refusal(DEAD, Orders.class))
                .contains("application.yml:5  path: /orders/7", "application.yml:3", "GET /orders/7", "Move it above");
        assertThat(log).doesNotContain("Tomcat started");
    }

    @Test
    void lintWarnLogsItAndStarts(CapturedOutput log) {
        try (App app = start(DEAD + "  lint: warn", Orders.class)) {
            assertThat(app.get("/orders/7").status()).isEqualTo(401);
            assertThat(log).contains("1 warning about the authz rules", "Never reached in rule 2");
        }
    }

    @Test
    void lintWarnDoesNotExcuseAFaultAndTheReportIsInLineOrder() {
        assertThat(App.refusal(
                        DEAD.replace("authenticated", "authenticatd") + "  lint: warn\n  strategy: majority",
                        Orders.class))
                .containsSubsequence("2 problems", "application.yml:4", "application.yml:8");
    }

    @Test
    void aCleanStartLogsOneSummaryLine(CapturedOutput log) {
        try (App app = start("authz.rules: [{path: /orders/*, access: authenticated}]", Orders.class)) {
            assertThat(findings(app)).isEmpty();
            assertThat(log.getOut().lines().filter(line -> line.contains("ApplicationReview")))
                    .singleElement()
                    .asString()
                    .endsWith("authz: 1 rule with 1 pattern, affirmative, 3 endpoints, 1 method check, 0 findings");
        }
    }

    @Test
    void endpointsWithoutARuleAndRulesWithoutAnEndpointAreWarnedOf() {
        String yaml = """
                authz.rules:
                  - { path: [/legacy/a, /b.do, /assets/**/*.css, /assets/internal/console.js, /fn/a, /x], access: permitAll }
                  - { path: [/ordres/1, /assets/**/*.png], access: permitAll }
                  - { path: /orders/1, method: POST, access: permitAll }
                """;
        try (App app = start(yaml, Orders.class, More.class)) {
            assertThat(findings(app))
                    .map(finding -> finding.replaceFirst("[,.] .*", ""))
                    .containsExactlyInAnyOrder(
                            "GET /orders/{id} | No rule matches this endpoint",
                            "POST /fn | No rule matches this endpoint",
                            "PUT /y | No rule matches this endpoint",
                            "path: /ordres/1 | This matches no endpoint",
                            "path: /assets/**/*.png | This matches no endpoint",
                            "path: /orders/1 | This matches no endpoint");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/,    /api, /orders/*,     servlet path /api. Write /api/orders/*.",
        "/app, /,    /app/orders/*, context path /app. Write /orders/*.",
        "/app, /api, /app/orders/*, context path /app. Write /api/orders/*."
    })
    void aForgottenServletPathOrRepeatedContextPathIsAnError(
            String contextPath, String servletPath, String pattern, String words) {
        String yaml = """
                server.servlet.context-path: %s
                spring.mvc.servlet.path: %s
                authz.rules: [{path: "%s", access: denyAll}, {path: /**, access: permitAll}]
                """.formatted(contextPath, servletPath, pattern);
        assertThat(App.refusal(yaml, Orders.class)).contains("1 problem", words);
    }

    @Test
    void aFolderOfStaticFilesNeitherHidesSuchAnErrorNorCausesOne(@TempDir Path folder) {
        String files = "spring.web.resources.static-locations: '" + folder.toUri() + "'\n";
        assertThat(App.refusal(
                        files
                                + "server.servlet.context-path: /app\nauthz.rules: [{path: /app/orders/**, access: denyAll}]",
                        Orders.class))
                .contains("Write /orders/**.");
        try (App app = start(
                files
                        + "spring.mvc.servlet.path: /api\nauthz.rules: [{path: [/sso/callback, /api/**], access: permitAll}]",
                Orders.class)) {
            assertThat(findings(app))
                    .singleElement()
                    .asString()
                    .startsWith("path: /sso/callback | This matches no endpoint");
        }
    }

    @Test
    void whereOnlyACatchAllHidesItItIsAWarningAndARepeatedPatternIsOnlyRedundant() {
        String yaml = """
                spring.mvc.servlet.path: /api
                authz.rules: [{path: /orders/*, access: denyAll}, {path: /**, access: permitAll}, {path: /**, method: GET, access: permitAll}]
                """;
        try (App app = start(yaml, Orders.class, More.class)) {
            assertThat(findings(app))
                    .satisfiesExactly(
                            repeated -> assertThat(repeated).contains("Never reached in rule 3"),
                            hidden -> assertThat(hidden).contains("only a catch-all", "Write /api/orders/*."));
        }
    }

    static class Closed {
        @Secured("RUN_AS_X")
        void nobodyVotes() {}

        @DenyAll
        void onPurpose() {}
    }

    @Test
    void anAnnotationThatNobodyCanMeetIsWarnedOf() {
        try (App app = start("", Closed.class)) {
            assertThat(findings(app))
                    .singleElement()
                    .asString()
                    .startsWith("@Secured(\"RUN_AS_X\") | Nobody can meet this");
        }
    }
}
