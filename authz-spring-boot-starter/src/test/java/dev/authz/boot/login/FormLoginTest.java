package dev.authz.boot.login;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class FormLoginTest {
    @AutoClose
    private static final App app = App.start(Users.YAML + """
              - {name: 张三, password: "{noop}密:码"}
            authz.rules:
              - {path: /docs/**, access: authenticated}
              - {path: [/open, /cart, /leave, /later], access: permitAll}
              - {path: /**, access: denyAll}
            """, Echo.class, Shop.class);

    @RestController
    static class Shop {
        @GetMapping("/cart")
        String add(HttpSession session) {
            int items = session.getAttribute("items") instanceof Integer before ? before + 1 : 1;
            session.setAttribute("items", items);
            return "items " + items;
        }

        @GetMapping("/leave")
        String leave(HttpServletRequest request) throws ServletException {
            request.logout();
            return "user " + request.getRemoteUser();
        }

        @GetMapping("/later")
        void later(HttpServletRequest request) {
            request.startAsync().dispatch("/docs/inner");
        }
    }

    private static Reply get(String path, String cookie) {
        return app.get(path).header("Cookie", cookie).send();
    }

    /** Where a login ends up in the session, if any, that a reply began. */
    private static String afterLogin(Reply earlier) {
        Call login = Users.login(app, "user");
        return (earlier.header("Set-Cookie") == null ? login : login.header("Cookie", earlier.cookie()))
                .send()
                .location();
    }

    @ParameterizedTest
    @CsvSource({
        "/login, name=\"password\"",
        "/login?error, password is wrong",
        "/login?logout, signed out",
        "/logout, action=\"/logout\""
    })
    void itsPagesAreReachableUnderDenyAll(String path, String text) {
        Reply page = app.get(path).inBrowser().send();

        assertThat(page.status()).isEqualTo(200);
        assertThat(page.body()).contains(text);
        assertThat(page.header("Content-Security-Policy")).contains("frame-ancestors 'none'");
    }

    @ParameterizedTest
    @CsvSource({"PUT, /login", "DELETE, /logout", "GET, /login/", "GET, /login/x"})
    void nothingElseGetsPastTheRules(String method, String path) {
        assertThat(app.call(method, path).status()).isEqualTo(401);
    }

    @Test
    void loginChangesTheSessionIdAndKeepsItsContents() {
        String before = app.get("/cart").send().cookie();

        String after = Users.login(app, "user").header("Cookie", before).send().cookie();

        assertThat(after).isNotEqualTo(before);
        assertThat(get("/docs/a", before).status()).isEqualTo(401);
        assertThat(get("/docs/a", after).body()).endsWith("as user");
        assertThat(get("/cart", after).body()).isEqualTo("items 2");
    }

    @Test
    void anotherUserDoesNotInheritTheSession() {
        String first = Users.login(app, "user").send().cookie();
        get("/cart", first);

        String second = Users.login(app, "admin").header("Cookie", first).send().cookie();

        assertThat(get("/cart", second).body()).isEqualTo("items 1");
    }

    @Test
    void theCookieIsHttpOnlyAndLax() {
        assertThat(Users.login(app, "user").send().header("Set-Cookie")).contains("HttpOnly", "SameSite=Lax");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/docs/a", "/docs/a%20b?q=1&r=%2F", "/docs/a?next=//other.example", "/later?q=1"})
    void aNavigationResumesAfterLogin(String url) {
        Reply redirect = app.get(url).inBrowser().send();

        assertThat(redirect.status()).isEqualTo(302);
        assertThat(redirect.location()).isEqualTo("/login");
        assertThat(afterLogin(redirect)).isEqualTo(url);
    }

    @ParameterizedTest
    @CsvSource({
        "POST, navigate, document, 302",
        "GET, navigate, iframe, 302",
        "GET, no-cors, image, 401",
        "GET, cors, empty, 401"
    })
    void onlyATopLevelGetIsRemembered(String method, String mode, String destination, int status) {
        Reply refusal = app.call(method, "/docs/a")
                .inBrowser()
                .header("Sec-Fetch-Mode", mode)
                .header("Sec-Fetch-Dest", destination)
                .send();

        assertThat(refusal.status()).isEqualTo(status);
        assertThat(afterLogin(refusal)).isEqualTo("/");
    }

    @ParameterizedTest
    @ValueSource(strings = {"//other.example/docs", "/%5Cother.example/docs"})
    void aUrlThatABrowserWouldReadAsAnotherSiteIsNotRemembered(String url) {
        assertThat(afterLogin(app.get(url).inBrowser().send())).isEqualTo("/");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "username=user&password=no",
                "username=nobody&password=pw",
                "username=user",
                "username=us%00er&password=pw",
                ""
            })
    void everyFailedLoginLooksAlike(String form) {
        Reply reply = app.call("POST", "/login").form(form).send();

        assertThat(reply.location()).isEqualTo("/login?error");
        assertThat(reply.header("Set-Cookie")).isNull();
        assertThat(reply.body()).isEmpty();
    }

    @Test
    void basicAnswersAnUnknownUserAndAWrongPasswordAlike() {
        Reply unknown = app.get("/docs/a").basic("nobody", "pw").send();
        Reply wrong = app.get("/docs/a").basic("user", "no").send();
        unknown.headers().remove("Date");
        wrong.headers().remove("Date");

        assertThat(unknown.status()).isEqualTo(401);
        assertThat(unknown).isEqualTo(wrong);
    }

    @ParameterizedTest
    @CsvSource({
        "basic dXNlcjpwdw==, 200",
        "Basic dXNlcg==, 401",
        "Basic !!!, 401",
        "Basic, 401",
        "Bearer dXNlcjpwdw==, 401"
    })
    void basicReadsOnlyWellFormedCredentialsAndOpensNoSession(String header, int status) {
        Reply reply = app.get("/docs/a").header("Authorization", header).send();

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.header("Set-Cookie")).isNull();
    }

    @Test
    void namesAndPasswordsMayBeInAnyScript() {
        String cookie = app.call("POST", "/login")
                .form("username=张三&password=密:码")
                .send()
                .cookie();

        assertThat(get("/docs/a", cookie).body()).endsWith("as 张三");
        assertThat(app.get("/docs/a").basic("张三", "密:码").send().body()).endsWith("as 张三");
    }

    @Test
    void onlyAPostLogsOut() {
        String cookie = Users.login(app, "user").send().cookie();

        get("/logout", cookie);
        assertThat(get("/docs/a", cookie).status()).isEqualTo(200);

        assertThat(app.call("POST", "/logout").header("Cookie", cookie).send().location())
                .isEqualTo("/login?logout");
        assertThat(get("/docs/a", cookie).status()).isEqualTo(401);
    }

    @Test
    void theServletApiLogsOutToo() {
        String cookie = Users.login(app, "user").send().cookie();

        assertThat(get("/leave", cookie).body()).isEqualTo("user null");
        assertThat(get("/docs/a", cookie).status()).isEqualTo(401);
    }
}
