package dev.authz.boot.source.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.boot.source.RuleDocument;
import dev.authz.boot.source.RuleSource;
import dev.authz.boot.source.RulesChangedEvent;
import dev.authz.boot.support.App;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.Rule;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Polls by hand, so that each step is certain. */
@ExtendWith(OutputCaptureExtension.class)
class LiveRulesTest {
    private static final String YAML = """
            management.endpoints.web.exposure.include: authz
            authz:
              explain-in-responses: true
              rules: [{path: /actuator/**, access: "@other.yes()"}]
              source: {poll-interval: 1h, allowed-beans: guard}
            """;
    private static final String OPEN = "rules: [{path: /a, access: permitAll}]";

    private static volatile Callable<Optional<RuleDocument>> next;

    public static class Guard {
        public boolean yes() {
            return true;
        }
    }

    @RestController
    static class Own implements RuleSource {
        final List<RulesChangedEvent> changes = new ArrayList<>();

        @Override
        public Optional<RuleDocument> read() throws Exception {
            return next.call();
        }

        @Override
        public String getName() {
            return "own";
        }

        @GetMapping("/{any}")
        String page() {
            return "page";
        }

        @Bean({"guard", "other"})
        Guard guard() {
            return new Guard();
        }

        @EventListener
        void on(RulesChangedEvent change) {
            changes.add(change);
            throw new IllegalStateException("a faulty listener");
        }
    }

    private static void offer(String version, String yaml) {
        next = () -> Optional.of(RuleDocument.ofYaml(version, yaml));
    }

    private static void poll(App app) {
        LiveRules live = app.bean(LiveRules.class);
        live.sources().forEach(live::poll);
    }

    private static double faultySources(App app) {
        return app.bean(MeterRegistry.class).get("authz.sources.faulty").gauge().value();
    }

    static Stream<Arguments> faults() {
        Map<String, String> documents = Map.of(
                "Did you mean permitAll?", "rules: [{path: /a, access: permitAl}]",
                "not valid YAML", "rules: [",
                "has no rules", "",
                "taken for an accident", "rules: []",
                "Never reached in rule 2", "rules: [{path: /actuator/x, access: denyAll}]",
                "other is not among them", "rules: [{path: /a, access: '!@other.yes()'}]");
        AtomicInteger attempts = new AtomicInteger();
        Callable<Optional<RuleDocument>> unreachable = () -> {
            throw new IOException("timed out at attempt " + attempts.incrementAndGet());
        };
        return Stream.concat(
                documents.entrySet().stream()
                        .map(bad -> Arguments.of(bad.getKey(), (Callable<?>)
                                () -> Optional.of(RuleDocument.ofYaml("2", bad.getValue())))),
                Stream.of(Arguments.of("timed out", unreachable)));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultKeepsTheLastGoodRulesIsLoggedOnceAndHeals(
            String words, Callable<Optional<RuleDocument>> faulty, CapturedOutput log) {
        offer("1", OPEN);
        try (App app = App.start(YAML, Own.class)) {
            next = faulty;
            IntStream.range(0, 3).forEach(i -> poll(app));
            assertThat(app.get("/a").status()).isEqualTo(200);
            assertThat(log.getOut())
                    .containsOnlyOnce("The last good rules stay in force")
                    .contains(words);
            assertThat(app.get("/actuator/authz").send().body()).contains("\"version\":\"1\"", words);
            assertThat(faultySources(app)).isEqualTo(1);

            offer("3", "rules: [{path: /b, access: '@guard.yes()'}]");
            poll(app);
            assertThat(app.get("/b").status()).isEqualTo(200);
            assertThat(app.get("/a").send().body()).contains("No rule matches", "rules version 3");
            assertThat(faultySources(app)).isZero();
        }
    }

    @ParameterizedTest
    @MethodSource("faults")
    void theSameFaultAtStartUpStopsTheApplication(String words, Callable<Optional<RuleDocument>> faulty) {
        next = faulty;
        assertThat(App.refusal(YAML, Own.class)).contains(words);
    }

    @Test
    void withNoVersionYetOnlyTheConfiguredRulesApplyAndLosingOneIsAFault(CapturedOutput log) {
        next = Optional::empty;
        try (App app = App.start(
                "authz.source.poll-interval: 1h\nauthz.users: [{name: lisi, password: '{noop}pw'}]", Own.class)) {
            assertThat(log).contains("own has no version yet").doesNotContain("every request needs a signed-in caller");
            assertThat(app.get("/a").as("lisi").status()).isEqualTo(403);
            next = () -> Optional.of(
                    RuleDocument.ofRules("same", List.of(Rule.path("/a").access("authenticated"))));
            poll(app);
            poll(app);
            assertThat(app.bean(Own.class).changes).hasSize(1);
            next = Optional::empty;
            poll(app);
            assertThat(app.get("/a").as("lisi").status()).isEqualTo(200);
            assertThat(faultySources(app)).isEqualTo(1);
        }
    }

    @Test
    void aSourceThatHangsIsAFaultUntilItAnswers() {
        offer("1", OPEN);
        try (App app = App.start(YAML, Own.class)) {
            List<Double> whileReading = new ArrayList<>();
            next = () -> {
                for (Instant limit : List.of(Instant.MIN, Instant.MAX)) {
                    app.bean(LiveRules.class).reportReadsOlderThan(limit);
                    whileReading.add(faultySources(app));
                }
                return Optional.of(RuleDocument.ofYaml("1", OPEN));
            };
            poll(app);
            assertThat(whileReading).containsExactly(0.0, 1.0);
            assertThat(faultySources(app)).isZero();
        }
    }

    @Test
    void aSwapSaysWhatWasAddedRemovedChangedAndMoved(CapturedOutput log) {
        offer("1", """
                rules:
                  - {path: /a, access: permitAll}
                  - {path: /b, access: permitAll}
                  - {path: /c, access: permitAll, name: named}
                  - {path: /d, access: permitAll}
                  - {path: /gone, access: permitAll}""");
        try (App app = App.start(YAML, Own.class)) {
            offer("2", """
                    rules:
                      - {path: /d, access: permitAll}
                      - {path: /new, method: get, access: denyAll}
                      - {path: /a, access: permitAll}
                      - {path: /b, access: denyAll}
                      - {path: /c2, access: permitAll, name: named}""");
            poll(app);
            assertThat(app.bean(Own.class).changes)
                    .containsExactly(new RulesChangedEvent(
                            "1",
                            "2",
                            List.of("rule 3: GET /new needs denyAll"),
                            List.of("rule 6: /gone needs permitAll"),
                            List.of(
                                    "rule 5: /b needs denyAll; was /b needs permitAll",
                                    "rule 6 \"named\": /c2 needs permitAll; was /c needs permitAll"),
                            List.of("rule 2: /d needs permitAll; was rule 5")));
            assertThat(log)
                    .contains(
                            "Rules version 2 replaces 1",
                            "  added rule 3",
                            "  removed rule 6",
                            "  changed rule 5",
                            "  moved rule 2");
            assertThat(faultySources(app)).isZero();
        }
    }

    @Test
    void aFileIsPolledByItselfAndComesBeforeOtherSources(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("rules.yml"), "rules: [{path: /a, access: denyAll}]");
        offer("1", "rules: [{path: /*, access: permitAll}]");
        try (App app = App.start("authz.source: {poll-interval: 20ms, file: '" + file + "'}", Own.class)) {
            assertThat(List.of(app.get("/a").status(), app.get("/b").status())).containsExactly(401, 200);
            Files.delete(file);
            await().until(() -> faultySources(app) == 1);
            assertThat(app.get("/a").status()).isEqualTo(401);
            Files.writeString(file, "rules: [{path: /b, access: denyAll}]");
            await().until(() -> app.get("/b").status() == 401);
            assertThat(app.get("/a").status()).isEqualTo(200);
        }
    }

    @Test
    void aMissingFileOrAllowedBeanStopsStartUp() {
        assertThat(App.refusal("authz.source:\n  file: nowhere.yml\n  allowed-beans: gaurd"))
                .contains("application.yml:2", "There is no file", "application.yml:3", "no bean named gaurd");
    }

    /** Each version moves the rules about, and alternates who may reach /flip. All else must never change. */
    private static String version(int number) {
        List<String> rules = new ArrayList<>(List.of(
                "{path: /open, access: permitAll}",
                "{path: /closed, access: denyAll}",
                "{path: /flip, access: " + (number % 2 == 0 ? "permitAll" : "denyAll") + "}"));
        IntStream.range(0, number % 7)
                .forEach(i ->
                        rules.add("{path: /filler" + i + ", access: " + (i % 2 == 0 ? "permitAll" : "denyAll") + "}"));
        Collections.rotate(rules, number);
        return "rules: " + rules;
    }

    @Test
    void aThousandSwapsUnderTrafficGiveNoWrongAnswer() throws Exception {
        offer("0", version(0));
        try (App app = App.start(YAML, Own.class)) {
            AtomicBoolean swapping = new AtomicBoolean(true);
            Semaphore rounds = new Semaphore(0);
            Set<String> versionsSeen = ConcurrentHashMap.newKeySet();
            Runnable traffic = () -> {
                while (swapping.get()) {
                    assertThat(app.get("/open").status()).isEqualTo(200);
                    assertThat(app.get("/closed").status()).isEqualTo(401);
                    Decision flip = app.bean(RequestSimulator.class)
                            .decide("GET", "/flip", Authentication.anonymous(), "127.0.0.1");
                    String version = flip.getRulesVersion().orElseThrow();
                    assertThat(flip.isGranted()).as(version).isEqualTo(Integer.parseInt(version) % 2 == 0);
                    versionsSeen.add(version);
                    rounds.release();
                }
            };
            ExecutorService clients = Executors.newFixedThreadPool(3);
            List<Future<?>> running = IntStream.range(0, 3)
                    .<Future<?>>mapToObj(i -> clients.submit(traffic))
                    .toList();
            try {
                for (int number = 1; number <= 1_000 && rounds.tryAcquire(30, TimeUnit.SECONDS); number++) {
                    rounds.drainPermits();
                    offer(String.valueOf(number), version(number));
                    poll(app);
                }
            } finally {
                swapping.set(false);
                clients.shutdown();
            }
            for (Future<?> client : running) {
                client.get();
            }
            assertThat(app.bean(Own.class).changes).hasSize(1_000);
            assertThat(versionsSeen).hasSizeGreaterThan(100);
        }
    }
}
