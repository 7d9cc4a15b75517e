package dev.authz.sample;

import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.core.identity.Authentication;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.openqa.selenium.Keys;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.test.annotation.DirtiesContext;

@EnabledIf(value = "dev.authz.sample.Browser#isWanted", disabledReason = Browser.MISSING)
@DirtiesContext
@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "authz.candidate.file=candidate-rules.yml",
            "authz.login.basic=false",
            "authz.login.form=false",
            "authz.rules[0].path=/actuator/authz/console,/",
            "authz.rules[0].access=permitAll",
            "authz.rules[1].path=/r/r1",
            "authz.rules[1].access=hasAuthority('r1')",
            "authz.rules[2].path=/**",
            "authz.rules[2].access=authenticated"
        })
class CandidateInBrowserTest {
    @TestConfiguration
    static class Tokens {
        @Bean
        IdentityResolver bearer() {
            return request -> Optional.ofNullable(request.getHeader("Authorization"))
                    .filter("Bearer abc"::equals)
                    .map(token -> Authentication.of("lisi", "ROLE_r2"));
        }
    }

    @Test
    void withOnlyATokenTheConsoleShowsGainsFirstBesideTheTraffic(@Value("${local.server.port}") int port)
            throws IOException {
        try (Browser browser = new Browser(port)) {

            browser.open("/actuator/authz/console");
            browser.awaitText("#alerts", "401");
            browser.find("#token").sendKeys("abc", Keys.ENTER);
            browser.awaitText("#comparison", "candidate-rules.yml is mixed");
            browser.awaitText("#comparison tbody tr:first-child", "Gains");
            browser.awaitText("#comparison tbody tr:last-child", "Loses");

            browser.driver.executeAsyncScript(
                    "fetch('/r/r1', {headers: {Authorization: 'Bearer abc'}}).then(() => arguments[0]())");
            browser.find("#recount").click();
            browser.awaitText("#comparison table", "1 request");
            browser.screenshot("candidate");
        }
    }
}
