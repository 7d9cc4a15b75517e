package dev.authz.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ActiveProfiles;

@EnabledIf(value = "dev.authz.sample.Browser#isWanted", disabledReason = Browser.MISSING)
@ActiveProfiles("live")
@DirtiesContext
@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {"authz.source.file=target/live-rules.yml", "authz.source.poll-interval=50ms"})
class LiveProfileInBrowserTest {
    private static final Path COPY = Path.of("target", "live-rules.yml");

    @BeforeAll
    static void copyTheRules() throws IOException {
        Files.writeString(COPY, Files.readString(Path.of("live-rules.yml")));
    }

    private static void reloadUntil(Browser browser, String path, String text) {
        await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
            browser.open(path);
            assertThat(browser.find(path.endsWith("console") ? "body:has(#matrix td)" : "body")
                            .getText())
                    .contains(text);
        });
    }

    @Test
    void anEditTakesEffectAndAFaultyOneShowsInTheConsole(@Value("${local.server.port}") int port) throws IOException {
        try (Browser browser = new Browser(port)) {
            browser.open("/r/r1");
            browser.signIn("lisi", "123");
            browser.awaitText("body", "403");

            Files.writeString(COPY, Files.readString(COPY).replaceFirst("hasAuthority\\('r1'\\)", "hasRole('r2')"));
            reloadUntil(browser, "/r/r1", "lisi reached r1");

            Files.writeString(COPY, Files.readString(COPY).replace("hasRole", "hasRol"));
            reloadUntil(browser, "/actuator/authz/console", "There is no function hasRol. Did you mean hasRole?");
            browser.awaitText("#summary", "version ");
            browser.screenshot("faulty-source");
            reloadUntil(browser, "/r/r1", "lisi reached r1");
        }
    }
}
