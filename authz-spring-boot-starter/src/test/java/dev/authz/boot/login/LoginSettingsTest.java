package dev.authz.boot.login;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import java.security.Principal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class LoginSettingsTest {
    @RestController
    static class Pages {
        @GetMapping("/signin")
        String signIn() {
            return "our own form";
        }

        @GetMapping("/welcome")
        String welcome(Principal principal) {
            return "welcome " + principal.getName();
        }
    }

    @Test
    void theApplicationChoosesItsPagesAndCookie() {
        try (App app = App.start(Users.YAML + """
                authz.login: {page: /signin, logout-url: /signout, success-forward-url: /welcome}
                server.servlet.session.cookie: {http-only: false, same-site: strict}
                """, Pages.class)) {
            Reply login = app.call("POST", "/signin")
                    .form("username=user&password=pw")
                    .send();

            assertThat(app.get("/welcome").inBrowser().send().location()).isEqualTo("/signin");
            assertThat(app.get("/signin").send().body()).isEqualTo("our own form");
            assertThat(app.get("/login").status()).isEqualTo(401);
            assertThat(login.body()).isEqualTo("welcome user");
            assertThat(login.header("Set-Cookie")).contains("SameSite=Strict").doesNotContain("HttpOnly", "Lax");
            assertThat(app.call("POST", "/signout").send().location()).isEqualTo("/signin?logout");
        }
    }

    @Test
    void loginWorksUnderAContextPathAndAServletPath() {
        try (App app = App.start(Users.YAML + """
                server.servlet.context-path: /shop
                spring.mvc.servlet.path: /mvc
                authz.login.success-forward-url: /mvc/welcome
                authz.rules:
                  - {path: /mvc/welcome, access: authenticated}
                """, Pages.class)) {
            Reply redirect = app.get("/shop/mvc/welcome?a=1").inBrowser().send();
            Call login = app.call("POST", "/shop/login").form("username=user&password=pw");

            assertThat(redirect.location()).isEqualTo("/shop/login");
            assertThat(app.get("/shop/login").send().body()).contains("action=\"/shop/login\"");
            assertThat(login.send().body()).isEqualTo("welcome user");
            assertThat(login.header("Cookie", redirect.cookie()).send().location())
                    .isEqualTo("/shop/mvc/welcome?a=1");
            assertThat(app.call("POST", "/shop/logout").send().location()).isEqualTo("/shop/login?logout");
        }
    }

    @Test
    void withoutTheFormABrowserIsChallenged() {
        try (App app = App.start(Users.YAML + "authz.login.form: false", Echo.class)) {
            assertThat(app.get("/a").inBrowser().send().header("WWW-Authenticate"))
                    .startsWith("Basic ");
            assertThat(Users.login(app, "user").status()).isEqualTo(401);
            assertThat(app.get("/a").as("user").status()).isEqualTo(200);
        }
    }

    @Test
    void withoutBasicCredentialsAreNeitherAskedForNorRead() {
        try (App app = App.start(Users.YAML + "authz.login.basic: false", Echo.class)) {
            Reply reply = app.get("/a").as("user").send();

            assertThat(reply.status()).isEqualTo(401);
            assertThat(reply.header("WWW-Authenticate")).isNull();
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void withNoSettingsThereIsNoLoginAndNobodyGetsIn(CapturedOutput log) {
        try (App app = App.start("", Echo.class)) {
            Reply reply = app.get("/login").inBrowser().send();

            assertThat(reply.status()).isEqualTo(401);
            assertThat(reply.header("WWW-Authenticate")).isNull();
            assertThat(log.getAll()).containsOnlyOnce("every request needs a signed-in caller");
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aBarePasswordCountsAsTypedWithAWarning(CapturedOutput log) {
        try (App app = App.start("authz.users: [{name: a, password: 0123}]", Echo.class)) {
            assertThat(app.get("/a").basic("a", "0123").status()).isEqualTo(200);
            assertThat(app.get("/a").basic("a", "83").status()).isEqualTo(401);
            assertThat(log.getAll()).contains("application.yml:1: the password of a", "plain text");
        }
    }
}
