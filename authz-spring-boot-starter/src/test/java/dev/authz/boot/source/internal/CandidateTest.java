package dev.authz.boot.source.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import dev.authz.core.intercept.AuthorizationEvent;
import dev.authz.core.method.PreAuthorize;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;

class CandidateTest {
    @TempDir
    static Path folder;

    private static App app;

    public static class Probe {
        static final AtomicInteger asked = new AtomicInteger();

        @PreAuthorize("hasRole('ADMIN')")
        public boolean secured() {
            return true;
        }

        public boolean counts() {
            return asked.incrementAndGet() > 0;
        }

        @Autowired
        HttpServletRequest injected;

        public boolean peeks() {
            return injected.getParameter("a") != null || injected.getSession().isNew();
        }

        public boolean dies() {
            throw new OutOfMemoryError("on purpose");
        }

        public boolean reads(HttpServletRequest request) throws IOException {
            return request.getInputStream().read() > 0;
        }

        public boolean marks(HttpServletRequest request) {
            request.setAttribute("mark", "left");
            return request.getSession().isNew();
        }
    }

    @RestController
    static class Pages {
        @Bean
        static Probe probe() {
            return new Probe();
        }

        @RequestMapping({"/open/{any}", "/admin", "/counted"})
        String page(HttpServletRequest request) throws IOException {
            return request.getAttribute("mark") + " "
                    + new String(request.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }

        @GetMapping("/open/forward")
        ModelAndView forward() {
            return new ModelAndView("forward:/open/target");
        }
    }

    @BeforeAll
    static void start() throws IOException {
        Files.writeString(folder.resolve("next.yml"), "rules: [{path: nonsense}]");
        app = App.start(Users.YAML + """
            management.endpoints.web.exposure.include: authz
            authz.candidate.file: %s
            authz.source: {poll-interval: 1h, allowed-beans: probe}
            authz.rules:
              - {path: /open/**, access: permitAll}
              - {path: /counted, access: "@probe.counts()"}
              - {path: /**, access: "hasRole('ADMIN')"}
            """.formatted(folder.resolve("next.yml")), Pages.class, Events.class);
        assertThat(app.bean(Candidate.class).fault().orElseThrow()).contains("next.yml:1");
    }

    static class Events {
        final List<AuthorizationEvent> heard = new CopyOnWriteArrayList<>();

        @EventListener
        void on(AuthorizationEvent event) {
            heard.add(event);
        }
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static void propose(String open, String rest) throws IOException {
        Files.writeString(
                folder.resolve("next.yml"),
                "rules: [{path: /open/**, access: \"%s\"}, {path: /counted, access: \"@probe.counts()\"}, {path: /actuator/**, access: \"hasRole('ADMIN')\"}, {path: /**, access: \"%s\"}]"
                        .formatted(open, rest));
        app.bean(Candidate.class).poll();
        app.bean(Candidate.class).poll();
    }

    private static DocumentContext report() {
        return JsonPath.parse(
                app.get("/actuator/authz/compare").as("admin").send().body());
    }

    @Test
    void itHasAVerdictAndARecordOnLiveTraffic() throws IOException {
        propose("authenticated", "hasAnyRole('ADMIN', 'USER')");
        Probe.asked.set(0);
        assertThat(Stream.of(
                                app.get("/open/a?secret=1"),
                                app.get("/open/forward"),
                                app.get("/admin").as("user"),
                                app.get("/open/forward").as("user"),
                                app.get("/counted"))
                        .map(Call::status))
                .containsExactly(200, 200, 403, 200, 200);

        DocumentContext report = report();
        assertThat(report.<String>read("verdict")).isEqualTo("mixed");
        assertThat(report.<Map<String, Object>>read("changes[0]"))
                .containsAllEntriesOf(Map.of(
                        "method",
                        "GET",
                        "signedIn",
                        true,
                        "authorities",
                        List.of("ROLE_USER"),
                        "before",
                        "denied",
                        "after",
                        "granted"));
        // The request for the report is among them.
        assertThat(report.<Map<String, Object>>read("traffic"))
                .containsAllEntriesOf(Map.of("compared", 6, "wouldGrant", 1, "wouldDeny", 2));
        assertThat(report.<List<String>>read("traffic.pairs[*].samples[*].path"))
                .containsExactly("/admin", "/open/a", "/open/forward");
        assertThat(Probe.asked).hasValue(1);
        assertThat(app.bean(MeterRegistry.class)
                        .get("authz.candidate.differences")
                        .tag("outcome", "would-grant")
                        .functionCounter()
                        .count())
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "denyAll",
                "hasRole('USER')",
                "request.remoteUser == 'user'",
                "request.getParameter('a') == '1'",
                "@probe.secured()",
                "@probe.dies()",
                "@probe.peeks()",
                "@probe.reads(request)",
                "@probe.marks(request)"
            })
    void itLeavesNoTraceOnARequest(String access) throws IOException {
        propose(access, "hasRole('ADMIN')");
        Events events = app.bean(Events.class);
        events.heard.clear();

        Reply reply = app.call("POST", "/open/a").as("user").form("a=1").send();

        assertThat(reply.body()).isEqualTo("null a=1");
        assertThat(Stream.of("Set-Cookie", "Cache-Control").map(reply::header)).containsOnlyNulls();
        assertThat(events.heard).isEmpty();
        CandidateTraffic.Counts counts =
                app.bean(Candidate.class).pairing().traffic().counts();
        assertThat(counts.get(CandidateTraffic.Count.COMPARED) + counts.get(CandidateTraffic.Count.UNDECIDED))
                .isEqualTo(1);
    }

    @Test
    void itsRecordIsBounded() throws IOException {
        propose("!permitAll", "hasRole('ADMIN')");
        IntStream.range(0, 30)
                .forEach(i -> app.get("/open/" + i + "x".repeat(2_000)).send());
        assertThat(report().<List<String>>read("traffic.pairs[*].samples[*].path"))
                .hasSize(5)
                .allMatch(path -> path.length() < 400);
        assertThat(report().<List<Integer>>read("traffic.pairs[*].count")).containsExactly(30);
    }

    @Test
    void aFaultyOneHasNoVerdict() throws IOException {
        propose("permitAll", "hasRole('ADMIN') and authenticated");
        assertThat(report().<String>read("verdict")).isEqualTo("equivalent");
        propose("permitAl", "denyAll");
        assertThat(report().<String>read("verdict")).isEqualTo("unknown");
        assertThat(report().<String>read("fault")).contains("Did you mean permitAll");
    }
}
