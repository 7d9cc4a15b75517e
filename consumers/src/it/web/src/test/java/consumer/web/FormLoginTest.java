package consumer.web;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import consumer.support.Reply;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FormLoginTest {
    private static final String CREDENTIALS = "username=zhangsan&password=pw";

    @AutoClose
    private static final App app = App.start(WebApplication.class);

    @Test
    void aBrowserSignsInAndReturnsToItsPage() {
        Reply sentAway = app.get("/r/r1?page=2").inBrowser().send();
        assertThat(sentAway.location()).startsWith("/login");
        assertThat(app.get(sentAway.location()).inBrowser().body()).contains("<form");

        String before = sentAway.cookie("JSESSIONID");
        Reply signedIn = app.get("/login")
                .inBrowser()
                .header("Cookie", before)
                .post(CREDENTIALS)
                .send();
        assertThat(signedIn.location()).isEqualTo("/r/r1?page=2");
        assertThat(app.get("/r/r1")
                        .header("Cookie", signedIn.cookie("JSESSIONID"))
                        .body())
                .isEqualTo("reached by zhangsan");
        assertThat(app.get("/r/r1").header("Cookie", before).status()).isEqualTo(401);
    }

    @Test
    void theCookieIsHttpOnlyAndLax() {
        assertThat(app.get("/login").post(CREDENTIALS).send().header("Set-Cookie"))
                .contains("HttpOnly")
                .containsOnlyOnce("SameSite=Lax");
    }

    @Test
    void theApplicationsCookieSettingsTakePrecedence() {
        try (App strict = App.start(
                WebApplication.class,
                "server.servlet.session.cookie.same-site=strict",
                "server.servlet.session.cookie.http-only=false")) {
            assertThat(strict.get("/login").post(CREDENTIALS).send().header("Set-Cookie"))
                    .contains("SameSite=Strict")
                    .doesNotContain("Lax", "HttpOnly");
        }
    }

    @Test
    void theLoginWorksOutsideTheServletPath() {
        try (App moved = App.start(WebApplication.class, "spring.mvc.servlet.path=/open", "authz.lint=warn")) {
            String session =
                    moved.get("/login").post("username=lisi&password=pw").send().cookie("JSESSIONID");
            assertThat(moved.get("/extra/x").header("Cookie", session).body()).isEqualTo("extra for lisi");
        }
    }

    @Test
    void logoutEndsTheSession() {
        String session = app.get("/login").post(CREDENTIALS).send().cookie("JSESSIONID");
        assertThat(app.get("/logout").header("Cookie", session).post("").status())
                .isLessThan(400);
        assertThat(app.get("/r/r1").header("Cookie", session).status()).isEqualTo(401);
    }

    @Test
    void aLoginFromAnotherSiteIsRefused() {
        assertThat(app.get("/login")
                        .header("Sec-Fetch-Site", "cross-site")
                        .post(CREDENTIALS)
                        .status())
                .isEqualTo(403);
    }
}
