package dev.authz.boot.source.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.authz.boot.source.PublishConflictException;
import dev.authz.boot.source.RuleStore;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Reply;
import dev.authz.core.identity.Authentication;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Two instances on one database, which holds both their rules and their sessions. */
class ManyNodesTest {
    private static final String YAML = """
            authz:
              source: {jdbc: true, poll-interval: %s}
              users: [{name: lisi, password: "{noop}pw", roles: A}]
            """;

    private Database database;

    @RestController
    static class Pages {
        @GetMapping("/{any}")
        String page(Authentication caller) {
            return caller.getName();
        }
    }

    private static String allowing(String path) {
        return "rules: [{path: " + path + ", access: hasRole('A')}]";
    }

    @BeforeEach
    void open(@TempDir Path folder) throws Exception {
        database = new Database(folder);
    }

    @AfterEach
    void close() {
        database.close();
    }

    private App node(String pollInterval) {
        return App.start(database.settings() + YAML.formatted(pollInterval), Pages.class);
    }

    private static boolean isFaulty(App node) {
        return node.bean(LiveRules.class).sources().get(0).fault().isPresent();
    }

    @Test
    void aLoginOnOneHoldsOnTheOtherAndBothEnforceAVersionAfterOnePoll() {
        database.createRuleTable();
        try (App one = node("1h");
                App other = node("1h")) {
            Reply login =
                    one.call("POST", "/login").form("username=lisi&password=pw").send();
            assertThat(login.header("Set-Cookie")).startsWith("SESSION=").contains("HttpOnly", "SameSite=Lax");
            String session = login.cookie();
            for (String path : List.of("/a", "/b")) {
                RuleStore store = one.bean(RuleStore.class);
                store.publish(allowing(path), store.latest(), "admin");
                for (App node : List.of(one, other)) {
                    assertThat(node.get(path).header("Cookie", session).status())
                            .isEqualTo(403);
                    LiveRules live = node.bean(LiveRules.class);
                    live.poll(live.sources().get(0));
                    assertThat(node.get(path).header("Cookie", session).send().body())
                            .isEqualTo("lisi");
                }
            }
            other.call("POST", "/logout").header("Cookie", session).send();
            assertThat(one.get("/b").header("Cookie", session).status()).isEqualTo(401);
        }
    }

    @Test
    void anOutageUnderTrafficGivesNoWrongAnswer() throws Exception {
        database.createRuleTable();
        // The pool tests a connection only after half a second of rest, and does not know H2's errors for a dead one.
        try (App one = node("600ms");
                App other = node("600ms")) {
            List<App> nodes = List.of(one, other);
            one.bean(RuleStore.class).publish(allowing("/a"), 0, "admin");
            await().until(() ->
                    nodes.stream().allMatch(node -> node.get("/a").as("lisi").status() == 200));

            AtomicBoolean running = new AtomicBoolean(true);
            AtomicInteger rounds = new AtomicInteger();
            CompletableFuture<Void> traffic = CompletableFuture.runAsync(() -> {
                while (running.get() && rounds.incrementAndGet() < 1_000_000) {
                    nodes.forEach(node -> assertThat(List.of(
                                    node.get("/a").as("lisi").status(),
                                    node.get("/a").status(),
                                    node.get("/closed").as("lisi").status()))
                            .containsExactly(200, 401, 403));
                }
            });
            try {
                database.stop();
                try {
                    await().atMost(Duration.ofMinutes(1))
                            .until(() -> nodes.stream().allMatch(ManyNodesTest::isFaulty));
                    int before = rounds.get();
                    await().atMost(Duration.ofMinutes(1)).until(() -> traffic.isDone() || rounds.get() > before + 20);
                    assertThat(App.refusal(database.settings() + YAML.formatted("1h")))
                            .contains("authz_rules", "cannot be read");
                } finally {
                    database.start();
                }
                await().atMost(Duration.ofMinutes(1)).until(() -> nodes.stream().noneMatch(ManyNodesTest::isFaulty));
                await().ignoreExceptions()
                        .until(() -> other.bean(RuleStore.class).publish(allowing("[/a, /b]"), 1, "admin") == 2);
                await().until(() -> nodes.stream()
                        .allMatch(node -> node.get("/b").as("lisi").status() == 200));
            } finally {
                running.set(false);
            }
            traffic.get();
        }
    }

    @Test
    void ofTwoRacingPublishersExactlyOneWins() throws Exception {
        database.createRuleTable();
        ExecutorService threads = Executors.newFixedThreadPool(2);
        try (App one = node("1h");
                App other = node("1h")) {
            for (long round = 0; round < 30; round++) {
                long basedOn = round;
                CyclicBarrier together = new CyclicBarrier(2);
                List<Callable<String>> publishers = Stream.of(one, other)
                        .<Callable<String>>map(node -> () -> {
                            String yaml = allowing("/" + node.port());
                            together.await();
                            try {
                                node.bean(RuleStore.class).publish(yaml, basedOn, "admin");
                                return yaml;
                            } catch (PublishConflictException lost) {
                                return "lost";
                            }
                        })
                        .toList();
                List<String> results = new ArrayList<>();
                for (Future<String> result : threads.invokeAll(publishers)) {
                    results.add(result.get());
                }
                assertThat(results)
                        .containsExactlyInAnyOrder(
                                "lost",
                                one.bean(RuleStore.class).document(round + 1).orElseThrow());
            }
            assertThat(other.bean(RuleStore.class).history()).hasSize(30);
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void theTableIsNotCreatedOnADatabaseServer() {
        assertThat(App.refusal(database.settings() + YAML.formatted("1h")))
                .contains("authz_rules", "schema-postgresql.sql");
    }

    @Test
    void rowsOfFormatOneStillOpen() {
        database.createRuleTable();
        database.run("stored/rules-format-1.sql");
        try (App node = node("1h")) {
            assertThat(node.bean(RuleStore.class).history())
                    .containsExactly(
                            new RuleStore.Version(2, "lisi", Instant.parse("2026-12-02T01:30:00Z")),
                            new RuleStore.Version(1, "zhangsan", Instant.parse("2026-12-01T08:00:00Z")));
            assertThat(node.get("/%E6%96%87%E6%A1%A3").as("lisi").status()).isEqualTo(200);
            assertThat(node.get("/other").as("lisi").status()).isEqualTo(403);
        }
    }
}
