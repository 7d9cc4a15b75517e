package dev.authz.boot.actuate.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Users;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class ActuatorRulesTest {
    private static final String RULES = Users.YAML + """
            management.endpoints.web.exposure.include: health, loggers
            authz.rules:
              - {actuator: [health, heapdump], access: permitAll}
              - {actuator: "*", access: "hasRole('ADMIN')"}
              - {path: /**, access: authenticated}
            """;

    @RestController
    static class Own {
        @GetMapping({"/health", "/ops/team", "/ops/heapdump"})
        String own() {
            return "own";
        }
    }

    private static List<Integer> statuses(int port, String path) {
        return Stream.of("anonymous", "user", "admin")
                .map(name -> new Call(port, "GET", path).as(name).status())
                .toList();
    }

    @Test
    void itFollowsTheServletPathTheBasePathAndAMapping() {
        try (App app = App.start(RULES + """
                spring.mvc.servlet.path: /api
                management.endpoints.web.basePath: /ops
                management.endpoints.web.path-mapping.health: up
                """, Own.class)) {
            assertThat(statuses(app.port(), "/api/ops/up")).containsExactly(200, 200, 200);
            for (String path : List.of("/api/ops", "/api/ops/loggers", "/api/ops/loggers/ROOT")) {
                assertThat(statuses(app.port(), path)).as(path).containsExactly(401, 403, 200);
            }
            for (String path : List.of("/api/ops/team", "/api/ops/heapdump", "/api/health")) {
                assertThat(statuses(app.port(), path)).as(path).containsExactly(401, 200, 200);
            }
        }
    }

    @Test
    void withAPortOfItsOwnItLeavesTheApplicationsPathsAlone() {
        try (App app = App.start(RULES + """
                management.server: {port: 0, address: 127.0.0.1}
                management.endpoints.web.base-path: /
                """, Own.class)) {
            int management = app.context().getEnvironment().getRequiredProperty("local.management.port", Integer.class);
            assertThat(statuses(management, "/health")).containsExactly(200, 200, 200);
            assertThat(statuses(management, "/loggers")).containsExactly(401, 403, 200);
            assertThat(statuses(management, "/")).containsExactly(401, 403, 200);
            assertThat(statuses(app.port(), "/health")).containsExactly(401, 200, 200);
            assertThat(statuses(app.port(), "/loggers")).containsExactly(401, 404, 404);
        }
    }

    @Test
    void anUnknownIdAndAWhollyShadowedRuleAreFaults() {
        assertThat(App.refusal("""
                authz.rules:
                  - {actuator: logers, access: denyAll}
                  - {actuator: "*", access: denyAll}
                  - {actuator: health, access: permitAll}
                """))
                .contains("2 problems", "Did you mean loggers?", "actuator: health", "Never reached");
    }

    @Test
    void anEndpointThatIsMappedBeneathAnotherKeepsItsOwnRule() {
        try (App app = App.start(RULES + "management.endpoints.web.path-mapping.loggers: health/loggers\n")) {
            assertThat(statuses(app.port(), "/actuator/health")).containsOnly(200);
            assertThat(statuses(app.port(), "/actuator/health/loggers")).containsExactly(401, 403, 200);
        }
    }

    @Test
    void aRuleThatIsOffMayNameAnEndpointThatIsOffButNoTypo() {
        assertThat(App.refusal("""
                authz.rules:
                  - {actuator: [reseed, helth], access: permitAll, profile: dev}
                """)).contains("1 problem", "Did you mean health?");
    }
}
