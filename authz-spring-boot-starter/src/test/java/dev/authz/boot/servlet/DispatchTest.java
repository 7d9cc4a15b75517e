package dev.authz.boot.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.Vote;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

class DispatchTest {
    private static final String RULES = Users.YAML + """
            authz.strategy: consensus
            authz.rules:
              - {path: /admin/**, access: hasRole('ADMIN')}
              - {path: /go/**, access: authenticated}
              - {path: /**, access: denyAll}
            """;
    private static final List<String> decided = new CopyOnWriteArrayList<>();

    @AutoClose
    private static final App app = App.start(RULES, Echo.class, Dispatches.class, Wiring.class);

    @AutoClose
    private static final App once =
            App.start(RULES + "authz.web.observe-once-per-request: true", Echo.class, Dispatches.class, Wiring.class);

    @RestController
    static class Dispatches implements ErrorController {
        @GetMapping("/go/forward")
        void forward(@RequestParam String to, HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            request.getRequestDispatcher(to).forward(request, response);
        }

        @GetMapping("/go/include")
        void include(@RequestParam String to, HttpServletRequest request, HttpServletResponse response)
                throws ServletException, IOException {
            request.getRequestDispatcher(to).include(request, response);
        }

        @GetMapping("/go/dispatch")
        void dispatch(@RequestParam String to, HttpServletRequest request) {
            request.startAsync().dispatch(to);
        }

        @GetMapping("/go/events")
        SseEmitter events(Authentication caller) throws IOException {
            SseEmitter events = new SseEmitter();
            events.send(caller.getName());
            new Thread(events::complete).start();
            return events;
        }

        @GetMapping("/go/callable")
        Callable<String> callable(HttpServletRequest request) {
            return request::getRemoteUser;
        }

        @GetMapping("/go/future")
        CompletableFuture<String> future(Authentication caller) {
            return CompletableFuture.supplyAsync(caller::getName);
        }

        @GetMapping("/go/stream")
        StreamingResponseBody stream(Authentication caller) {
            return out -> out.write(caller.getName().getBytes(UTF_8));
        }

        @GetMapping("/go/fail")
        void fail() {
            throw new IllegalStateException("on purpose");
        }

        @GetMapping("/go/fail-later")
        CompletableFuture<String> failLater() {
            return CompletableFuture.failedFuture(new IllegalStateException("on purpose"));
        }

        @GetMapping("/go/fail-midway")
        void failMidway(HttpServletResponse response) throws IOException {
            response.flushBuffer();
            fail();
        }

        @RequestMapping("/error")
        String error(Authentication caller, HttpServletRequest request) {
            return "error page for " + caller.getName() + " and " + request.getRemoteUser();
        }
    }

    static class Wiring {
        @Bean
        AccessDecisionVoter recorder() {
            return (caller, invocation, attributes) -> {
                decided.add(invocation.describe());
                return Vote.ABSTAIN;
            };
        }

        @Bean
        FilterRegistrationBean<Filter> earlyForward() {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) ->
                    request.getRequestDispatcher("/admin/a").forward(request, response));
            registration.addUrlPatterns("/pretty");
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
            return registration;
        }
    }

    @BeforeEach
    void forgetDecisions() {
        decided.clear();
    }

    @ParameterizedTest
    @ValueSource(strings = {"forward", "include", "dispatch"})
    void aDispatchIsDecidedForItsTarget(String kind) {
        Call call = app.get("/go/" + kind + "?to=/admin/a");

        assertThat(call.as("user").status()).isEqualTo(403);
        assertThat(call.as("admin").send().body()).endsWith("as admin");
    }

    @ParameterizedTest
    @ValueSource(strings = {"forward", "include", "dispatch"})
    void aViewUnderWebInfIsNotDecided(String kind) {
        assertThat(app.get("/go/" + kind + "?to=/WEB-INF/view")
                        .as("user")
                        .send()
                        .body())
                .endsWith("as user");
    }

    @ParameterizedTest
    @ValueSource(strings = {"forward", "include", "dispatch"})
    void aPathThatLeavesWebInfIsNoView(String kind) {
        assertThat(app.get("/go/" + kind + "?to=/WEB-INF/../admin/a").as("user").status())
                .isIn(400, 403);
    }

    @ParameterizedTest
    @CsvSource({"forward, 200", "include, 200", "dispatch, 403"})
    void observingOnceLeavesOnlyForwardsAndIncludesUndecided(String kind, int status) {
        assertThat(once.get("/go/" + kind + "?to=/admin/a").as("user").status()).isEqualTo(status);
    }

    @Test
    void aRequestThatAnEarlierFilterForwardsIsStillDecidedOnce() {
        assertThat(once.get("/pretty").status()).isEqualTo(401);
        assertThat(once.get("/pretty").as("admin").status()).isEqualTo(200);
    }

    @Test
    void aRequestThatAnEarlierFilterForwardsStillMeetsTheCrossSiteCheck() {
        assertThat(app.call("POST", "/pretty")
                        .as("admin")
                        .header("Sec-Fetch-Site", "cross-site")
                        .send()
                        .body())
                .contains("cross-site");
    }

    @Test
    void aPreflightThatAnEarlierFilterForwardsIsStillAPreflight() {
        Call preflight = app.call("OPTIONS", "/pretty")
                .header("Origin", "https://ui.example")
                .header("Access-Control-Request-Method", "GET");

        assertThat(preflight.send().body()).contains("CORS configuration");
    }

    @ParameterizedTest
    @CsvSource({"/go/events, data:user", "/go/callable, user", "/go/future, user", "/go/stream, user"})
    void anAsyncReplyIsDecidedOnce(String path, String body) {
        Reply reply = app.get(path).as("user").send();

        assertThat(reply.body()).isEqualToIgnoringWhitespace(body);
        assertThat(reply.header("Cache-Control")).contains("private");
        assertThat(decided).containsExactly("GET " + path);
        assertThat(app.get(path).status()).isEqualTo(401);
    }

    @ParameterizedTest
    @CsvSource({"/go/fail, 500", "/go/fail-later, 500", "/go/fail-midway, 200"})
    void theErrorPageIsNotDecidedAndKeepsTheCaller(String path, int status) {
        Reply reply = app.get(path).as("user").send();

        assertThat(reply.status()).isEqualTo(status);
        assertThat(decided).containsExactly("GET " + path);
        assertThat(reply.body()).isEqualTo("error page for user and user");
    }

    @Test
    void aBrowserIsRefusedWithTheApplicationsErrorPage() {
        Reply reply = app.get("/admin/a").as("user").inBrowser().send();

        assertThat(reply.status()).isEqualTo(403);
        assertThat(reply.body()).isEqualTo("error page for user and user");
    }

    @Test
    void askingForTheErrorPageIsDecided() {
        assertThat(app.get("/error").as("user").status()).isEqualTo(403);
    }
}
