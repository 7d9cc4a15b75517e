package consumer.web;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import consumer.support.Reply;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestsTest {
    @AutoClose
    private static final App app = App.start(WebApplication.class);

    @ParameterizedTest
    @CsvSource(textBlock = """
            /r/r1,                 401, 200, 403
            /r/r2,                 401, 403, 200
            /r/any,                401, 200, 200
            /open/who,             200, 200, 200
            /owners/lisi,          401, 403, 200
            /unlisted,             401, 403, 403
            /extra/x,              401, 403, 200
            /open/annotated,       401, 200, 403
            /open/report,          401, 403, 200
            /open/report/callable, 401, 403, 200
            /open/report/async,    401, 403, 200
            /open/forward,         401, 200, 403
            /open/include,         401, 200, 403
            /open/dispatch,        401, 200, 403
            /open/bare-dispatch,   401, 200, 403
            /open/conflict,        409, 409, 409
            /open/broken,          500, 500, 500
            /open/absent,          404, 404, 404
            /error,                401, 403, 403
            /open/who;x,           400, 400, 400
            /open/../r/r1,         400, 400, 400
            """)
    void eachCallerGetsWhatTheRulesAndAnnotationsSay(String path, int anonymous, int zhangsan, int lisi) {
        assertThat(Stream.of("anonymous", "zhangsan", "lisi")
                        .map(user -> app.get(path).as(user).status()))
                .containsExactly(anonymous, zhangsan, lisi);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/open/forward", "/open/include", "/open/dispatch", "/open/bare-dispatch"})
    void aDispatchKeepsTheCallerAndItsReplyPrivate(String path) {
        Reply reply = app.get(path).as("zhangsan").send();
        assertThat(reply.body()).isEqualTo("reached by zhangsan");
        assertThat(reply.header("Cache-Control")).contains("private");
    }

    @Test
    void anExtraServletSeesTheCaller() {
        assertThat(app.get("/extra/x").as("lisi").body()).isEqualTo("extra for lisi");
    }

    @Test
    void anAnonymousClientIsChallengedWithProblemDetails() {
        Reply reply = app.get("/r/r1").send();
        assertThat(reply.header("WWW-Authenticate")).startsWith("Basic ");
        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
    }

    @Test
    void aRefusedBrowserGetsTheErrorPage() {
        Reply reply = app.get("/r/r1").as("lisi").inBrowser().send();
        assertThat(reply.status()).isEqualTo(403);
        assertThat(reply.header("Content-Type")).startsWith("text/html");
    }

    @Test
    void preflightsAndRefusalsCarryTheCorsHeaders() {
        String origin = "https://app.example";
        Reply preflight = app.get("/r/r1")
                .method("OPTIONS")
                .header("Origin", origin)
                .header("Access-Control-Request-Method", "GET")
                .send();
        Reply refusal = app.get("/r/r1").header("Origin", origin).send();
        assertThat(List.of(preflight, refusal))
                .map(reply -> reply.status() + " " + reply.header("Access-Control-Allow-Origin"))
                .containsExactly("200 " + origin, "401 " + origin);
    }
}
