package dev.authz.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;

@EnabledIf(value = "dev.authz.sample.Browser#isWanted", disabledReason = Browser.MISSING)
@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class SampleInBrowserTest {
    private Browser browser;

    @BeforeEach
    void open(@Value("${local.server.port}") int port) {
        browser = new Browser(port);
    }

    @AfterEach
    void close() {
        browser.close();
    }

    @Test
    void aVisitorSignsInReturnsToTheirPageAndSignsOut() throws IOException {
        browser.open("/r/r1?from=test");
        assertThat(browser.path()).isEqualTo("/login");
        browser.signIn("zhangsan", "wrong");
        browser.awaitText("[role=alert]", "The username or password is wrong.");
        browser.screenshot("login");
        browser.signIn("zhangsan", "123");
        browser.awaitText("body", "zhangsan reached r1");
        assertThat(browser.path()).isEqualTo("/r/r1?from=test");

        browser.open("/r/notes/report");
        browser.awaitText("body", "403");
        browser.open("/");
        browser.awaitText("body", "Signed in as zhangsan");
        browser.find("button").click();
        browser.awaitText("[role=status]", "You are signed out.");
        browser.open("/r/r2");
        assertThat(browser.path()).isEqualTo("/login");
    }

    @Test
    void theConsoleExplainsACellAndATrial() throws IOException {
        browser.open("/login");
        browser.signIn("wangwu", "123");
        browser.awaitText("body", "Signed in as wangwu");
        browser.driver.findElement(By.linkText("console")).click();
        browser.awaitText("#summary", "affirmative strategy", "0 findings");
        browser.awaitText("#rule-table", "hasAuthority('r1'), ROLE_r2, IS_AUTHENTICATED_FULLY");

        browser.find("[aria-label='GET /r/r1 for zhangsan: granted']").click();
        browser.awaitText("#explanation", "GRANTED GET /r/r1 for zhangsan");
        browser.driver.switchTo().activeElement().sendKeys(Keys.ARROW_RIGHT);
        browser.driver.switchTo().activeElement().sendKeys(Keys.ENTER);
        browser.awaitText("#explanation", "✕ denied", "hasAuthority('r1') is false; lisi holds ROLE_r2");
        browser.screenshot("console");

        browser.find("#try-form [name=path]").sendKeys("r/vote");
        browser.find("#try-form [name=user]").sendKeys("wangwu", Keys.ENTER);
        browser.awaitText(
                "#trial",
                "affirmative ✓ granted in force",
                "consensus ✕ denied",
                "unanimous ✕ denied",
                "needs ROLE_r2");
        browser.driver.executeScript("document.getElementById('try').scrollIntoView()");
        browser.screenshot("trial");

        browser.find("#try-form [name=user]").sendKeys("<img src=x>", Keys.ENTER);
        browser.awaitText("#trial", "for wangwu<img src=x>");
        assertThat(browser.errors()).isEmpty();
    }
}
