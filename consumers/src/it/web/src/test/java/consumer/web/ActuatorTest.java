package consumer.web;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import consumer.support.Reply;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

@EnabledIfSystemProperty(named = "expected.actuator", matches = "true")
class ActuatorTest {
    @Test
    void theEndpointListsExplainsAndServesItsConsole() {
        try (App app = App.start(WebApplication.class)) {
            assertThat(app.get("/actuator/authz").as("zhangsan").status()).isEqualTo(403);
            assertThat(app.get("/actuator/authz").as("lisi").body())
                    .contains("hasAuthority('r1')", "application.yml:5");
            assertThat(app.get("/actuator/authz/explain?path=/r/r1&authorities=r1")
                            .as("lisi")
                            .body())
                    .contains("\"granted\":true");
            assertThat(app.get("/actuator/authz/explain?path=/r/r1&user=lisi&compare=true")
                            .as("lisi")
                            .body())
                    .contains("\"granted\":false", "lisi holds ROLE_r2");
            assertThat(app.get("/actuator/authz/matrix").as("lisi").body()).contains("/open/annotated");

            Reply console =
                    app.get("/actuator/authz/console").as("lisi").inBrowser().send();
            assertThat(console.header("Content-Type")).startsWith("text/html");
            assertThat(console.body()).startsWithIgnoringCase("<!doctype html>");
        }
    }

    @Test
    void aManagementPortHasTheRulesAndTheLogin() {
        try (App app =
                App.start(WebApplication.class, "management.server.port=0", "management.server.address=127.0.0.1")) {
            assertThat(app.management("/actuator/health").status()).isEqualTo(200);
            assertThat(Stream.of("anonymous", "zhangsan", "lisi")
                            .map(user ->
                                    app.management("/actuator/authz").as(user).status()))
                    .containsExactly(401, 403, 200);
            assertThat(app.management("/actuator/authz")
                            .as("zhangsan")
                            .inBrowser()
                            .status())
                    .isEqualTo(403);
            assertThat(app.management("/actuator/authz").inBrowser().send().location())
                    .startsWith("/login");

            Reply signedIn =
                    app.management("/login").post("username=lisi&password=pw").send();
            assertThat(signedIn.header("Set-Cookie")).contains("HttpOnly", "SameSite=Lax");
            assertThat(app.management("/actuator/authz/console")
                            .inBrowser()
                            .header("Cookie", signedIn.cookie("JSESSIONID"))
                            .status())
                    .isEqualTo(200);
        }
    }
}
