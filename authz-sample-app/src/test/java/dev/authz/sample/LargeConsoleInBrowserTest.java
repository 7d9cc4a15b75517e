package dev.authz.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.openqa.selenium.By;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

@EnabledIf(value = "dev.authz.sample.Browser#isWanted", disabledReason = Browser.MISSING)
@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "server.servlet.context-path=/app",
            "authz.lint=warn",
            "authz.rules[0].path=/bulk/*/secret",
            "authz.rules[0].access=hasRole('ADMIN')",
            "authz.rules[1].path=/**",
            "authz.rules[1].access=permitAll",
            "authz.rules[2].path=/bulk/7/*",
            "authz.rules[2].access=denyAll"
        })
class LargeConsoleInBrowserTest {
    @TestConfiguration
    static class ThousandEndpoints {
        @Bean
        RouterFunction<ServerResponse> bulk() {
            RouterFunctions.Builder routes = RouterFunctions.route();
            IntStream.range(0, 1_000)
                    .forEach(i -> routes.GET(
                            "/bulk/" + i + "/{item}",
                            request -> ServerResponse.ok().build()));
            return routes.build();
        }
    }

    @Test
    void aThousandEndpointsArePagedAndFilteredAndFindingsStandByTheirRule(@Value("${local.server.port}") int port)
            throws IOException {
        try (Browser browser = new Browser(port)) {
            browser.open("/app/actuator/authz/console");
            browser.awaitText("#shown", "1–100 of 1,0");
            browser.find("#next").click();
            browser.awaitText("#shown", "101–200");
            browser.find("#endpoint-filter").sendKeys("get /bulk/777");
            browser.find("#caller-filter").sendKeys("anon");
            browser.awaitText("#shown", "1–1 of 1 endpoint");
            assertThat(browser.driver.findElements(By.cssSelector("#matrix button")))
                    .singleElement()
                    .satisfies(cell -> {
                        assertThat(cell.getText()).isEqualTo("? depends");
                        cell.click();
                    });
            browser.awaitText("#explanation", "DENIED GET /bulk/777/secret", "GRANTED GET /bulk/777/x");
            browser.awaitText("#rule-table tbody tr:nth-child(3)", "error", "Never reached in rule 3");
            browser.awaitText("#other-findings", "An anonymous caller can reach");
            browser.screenshot("findings");
            assertThat(browser.errors()).isEmpty();
        }
    }
}
