package consumer.live;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cloud.context.refresh.ContextRefresher;

@ExtendWith(OutputCaptureExtension.class)
class RefreshTest {
    private static final String SETTINGS = """
        authz:
          users: [{name: user, password: "{noop}pw", roles: USER}, {name: admin, password: "{noop}pw", roles: ADMIN}]
          rules: [{path: /**, attributes: ROLE_USER}]
        """;

    @TempDir
    Path folder;

    /** The statuses of user and admin. */
    private List<Integer> refresh(App app, String settings) throws IOException {
        Files.writeString(folder.resolve("more.yml"), settings);
        app.context().getBean(ContextRefresher.class).refresh();
        return Stream.of("user", "admin")
                .map(name -> app.get("/reports").as(name).status())
                .toList();
    }

    @Test
    void soundRulesApplyAndAllElseIsNamed(CapturedOutput log) throws IOException {
        try (App app = App.start(
                Office.class,
                "spring.config.additional-location="
                        + Files.writeString(folder.resolve("more.yml"), SETTINGS)
                                .toUri())) {
            assertThat(refresh(app, "# moved\n" + SETTINGS)).containsExactly(200, 403);
            assertThat(log).doesNotContain("need a restart", "replaces");

            String next = SETTINGS.replace("ROLE_USER", "ROLE_ADMIN");
            assertThat(refresh(app, next)).containsExactly(403, 200);
            assertThat(log).contains("Rules version refresh-1 replaces start-up", "Verdict: mixed");

            assertThat(refresh(app, SETTINGS.replace("ROLE_USER", "USER"))).containsExactly(403, 200);
            assertThat(refresh(app, SETTINGS.replaceFirst("rules.*", ""))).containsExactly(403, 200);
            assertThat(refresh(app, SETTINGS.replace("ROLE_USER", "[ROLE_USER, ROLE_ADMIN]") + "  strategy: unanimous"))
                    .containsExactly(403, 200);
            assertThat(refresh(app, SETTINGS.replace("roles: USER", "roles: GUEST")))
                    .containsExactly(403, 200);
            assertThat(log)
                    .contains("No voter supports the attribute USER", "The rules are gone", "Restart to apply both");

            assertThat(refresh(app, SETTINGS.replace("{noop}pw", "{noop}secret")))
                    .containsExactly(200, 403);
            refresh(app, SETTINGS.replace("password: \"{noop}pw\"", "password:secret"));
            assertThat(log)
                    .contains("need a restart to take effect: authz.users")
                    .doesNotContain("secret");
        }
    }
}
