package dev.authz.boot.actuate.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Reply;
import dev.authz.core.method.PreAuthorize;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

class ManagementPortTest {
    @AutoClose
    private static final App app = App.start("""
            management:
              server: { port: 0, address: 127.0.0.1, base-path: /manage }
              endpoints.web:
                exposure.include: health, authz, secured
                cors: { allowed-origins: "https://app.example", allowed-methods: GET }
            authz:
              rules:
                - { path: [/actuator/health, /actuator/secured], access: permitAll }
                - { path: /actuator/authz/**, access: "hasRole('r2')" }
              users:
                - { name: zhangsan, password: "{noop}pw", authorities: r1 }
                - { name: lisi, password: "{noop}pw", roles: r2 }
            """, SecuredEndpoint.class);

    @Endpoint(id = "secured")
    static class SecuredEndpoint {
        @ReadOperation
        @PreAuthorize("hasAuthority('r1')")
        public String read() {
            return "secured";
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            /actuator/health,  200, 200, 200
            /actuator/authz,   401, 403, 200
            /actuator/secured, 401, 200, 403
            /actuator,         401, 403, 403
            /actuator//authz,  400, 400, 400
            """)
    void rulesAndAnnotationsDecideThePathAfterTheBasePath(String path, int anonymous, int zhangsan, int lisi) {
        assertThat(Stream.of("anonymous", "zhangsan", "lisi")
                        .map(user -> call("GET", path).as(user).status()))
                .containsExactly(anonymous, zhangsan, lisi);
    }

    @Test
    void aBrowserSignsInOnThatPort() {
        Reply sentAway = call("GET", "/actuator/authz/console").inBrowser().send();
        assertThat(sentAway.location()).startsWith("/manage/login");
        Reply signedIn = call("POST", "/login")
                .header("Cookie", sentAway.cookie())
                .form("username=lisi&password=pw")
                .send();
        assertThat(signedIn.location()).isEqualTo("/manage/actuator/authz/console");
        assertThat(call("GET", "/actuator/authz/console")
                        .header("Cookie", signedIn.cookie())
                        .status())
                .isEqualTo(200);
    }

    @Test
    void aPreflightIsAnsweredFromActuatorsCorsSettings() {
        Reply reply = call("OPTIONS", "/actuator/authz")
                .header("Origin", "https://app.example")
                .header("Access-Control-Request-Method", "GET")
                .send();
        assertThat(reply.header("Access-Control-Allow-Origin")).isEqualTo("https://app.example");
    }

    private static Call call(String method, String path) {
        return new Call(
                app.context().getEnvironment().getRequiredProperty("local.management.port", Integer.class),
                method,
                "/manage" + path);
    }
}
