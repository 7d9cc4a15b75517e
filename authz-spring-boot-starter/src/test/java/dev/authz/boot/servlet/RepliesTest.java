package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import dev.authz.core.identity.Authentication;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class RepliesTest {
    private static final String RULES = Users.YAML + """
            authz.rules:
              - {path: /admin/**, access: hasRole('ADMIN')}
              - {path: /open/**, access: permitAll}
            """;

    @AutoClose
    private static final App app = App.start(RULES, Pages.class);

    @RestController
    static class Pages {
        @GetMapping({"/admin/plain", "/open/plain"})
        String plain() {
            return "plain";
        }

        @GetMapping({"/admin/cached", "/open/cached"})
        ResponseEntity<String> cached() {
            return ResponseEntity.ok()
                    .header("Cache-Control", "max-age=60, public, s-maxage=600")
                    .body("cached");
        }

        @GetMapping("/admin/later")
        Callable<ResponseEntity<String>> later() {
            return this::cached;
        }

        @GetMapping("/open/greeting")
        String greeting(Authentication caller) {
            return caller.getName();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "anonymous, /admin/plain, 401, Unauthorized",
        "user, /admin/plain, 403, Forbidden",
        "admin, /no-rule, 403, Forbidden"
    })
    void aRefusalIsAProblemDetailThatRevealsNoRule(String caller, String path, int status, String title) {
        Reply reply = app.get(path).as(caller).send();
        JsonNode problem = JsonMapper.shared().readTree(reply.body());

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
        assertThat(reply.headers().containsKey("WWW-Authenticate")).isEqualTo(status == 401);
        assertThat(problem.get("status").asInt()).isEqualTo(status);
        assertThat(problem.get("title").asString()).isEqualTo(title);
        assertThat(reply.body()).doesNotContain("ADMIN", "rule", "application.yml");
    }

    @Test
    void aBrowserGetsBootsErrorPage() {
        Reply reply = app.get("/admin/plain").as("user").inBrowser().send();

        assertThat(reply.status()).isEqualTo(403);
        assertThat(reply.body()).contains("Whitelabel Error Page").doesNotContain("ADMIN");
    }

    @Test
    void anOlderBrowserIsToldFromItsScripts() {
        Call call = app.get("/admin/plain").header("Accept", "text/html");

        assertThat(call.status()).isEqualTo(302);
        assertThat(call.header("X-Requested-With", "XMLHttpRequest").status()).isEqualTo(401);
    }

    @Test
    void explanationsAppearWhenAskedForAndAreEscaped() {
        try (App explaining = App.start(RULES + "authz.explain-in-responses: true", Pages.class)) {
            Call call = explaining.get("/admin/%22%3Cb%3E").as("user");

            assertThat(JsonMapper.shared()
                            .readTree(call.send().body())
                            .get("explanation")
                            .asString())
                    .contains("/admin/\"<b>", "hasRole('ADMIN')", "application.yml:5");
            assertThat(call.inBrowser().send().body())
                    .contains("application.yml:5", "&lt;b&gt;")
                    .doesNotContain("<b>");
            assertThat(explaining.get("/admin/plain").send().body()).contains("application.yml:5");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /admin/plain   | private, no-store
            /admin/missing | private, no-store
            /admin/cached  | private, max-age=60
            /admin/later   | private, max-age=60
            /open/greeting | private, no-store
            /open/cached   | max-age=60, public, s-maxage=600
            /open/plain    |
            """)
    void onlyAReplyThatMayDependOnTheCallerIsKeptFromSharedCaches(String path, String cacheControl) {
        assertThat(app.get(path).as("admin").send().header("Cache-Control")).isEqualTo(cacheControl);
    }

    @Test
    void turningUrlRulesOffKeepsTheCaller() {
        try (App off = App.start(RULES + "authz.web.enabled: false", Pages.class)) {
            assertThat(off.get("/admin/plain").status()).isEqualTo(200);
            assertThat(off.get("/open/greeting").as("user").send().body()).isEqualTo("user");
        }
    }
}
