package dev.authz.boot.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.authz.boot.limits.RuleFile.Document;
import dev.authz.boot.policy.internal.PolicyInForce;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@SmallHeap
class RuleFileLimitsTest {
    private static RuleFile rules;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        rules = new RuleFile(folder, rule("/first", "permitAll"));
    }

    @AfterAll
    static void stop() {
        rules.close();
    }

    private static Document rule(String path, String access) {
        return Document.ofRules(1, i -> "{path: '" + path + "', access: \"" + access + "\"}");
    }

    @ParameterizedTest
    @MethodSource("dev.authz.boot.limits.AtLimit#all")
    void aRuleAtALimitWorksAndOnePastItIsRefusedByName(AtLimit limit) throws IOException {
        assertThat(rules.replace(Document.of(limit.within()))).isEmpty();
        assertThat(rules.replace(Document.of(limit.past())).orElseThrow()).contains("rules.yml:2", limit.name());

        assertThat(rules.app.get(limit.path()).as("admin").status()).isEqualTo(200);
        assertThat(rules.app.get(limit.path()).as("user").status()).isEqualTo(403);
    }

    static Stream<Arguments> oversized() {
        String rule = "rules:\n- access: permitAll\n  path: ";
        String keys = IntStream.range(0, 20).mapToObj(i -> "k" + i + ": 1").collect(Collectors.joining(", "));
        String variables = IntStream.range(0, 1_000).mapToObj(i -> "#v" + i).collect(Collectors.joining(",", "{", "}"));
        return Stream.of(
                refused(
                        "aliases of aliases",
                        new Document("a0: &a0 [x, x]\n", 60, i -> "a%d: &a%1$d [*a%d, *a%2$d]\n".formatted(i + 1, i)),
                        "With its aliases written out"),
                refused(
                        "merges of merges",
                        new Document(
                                "a0: &a0 {k: v}\n", 60, i -> "a%d: &a%1$d {<<: [*a%d, *a%2$d]}\n".formatted(i + 1, i)),
                        "With its aliases written out"),
                refused(
                        "one list of patterns in every rule",
                        new Document(
                                rule + "&all [" + "/a, ".repeat(50_000) + "/b]\n",
                                50_000,
                                i -> "- {path: *all, access: denyAll}\n"),
                        "limit of 100,000 patterns"),
                refused(
                        "patterns between commas",
                        new Document(rule + "\n  - &many " + "/a,".repeat(80_000) + "\n", 120, i -> "  - *many\n"),
                        "limit of 100,000 patterns"),
                refused(
                        "methods between commas",
                        new Document(
                                rule + "/a\n  method:\n  - &many " + "a,".repeat(120_000) + "\n",
                                120,
                                i -> "  - *many\n"),
                        "limit of 500,000 methods and attributes"),
                refused(
                        "one plain token",
                        new Document(rule + "/", 16_000, i -> "a".repeat(1_000)),
                        "longer than the limit"),
                refused(
                        "one token over many lines",
                        new Document(rule + "|\n", 10_000, i -> "    " + "a".repeat(95) + "\n"),
                        "longer than the limit"),
                refused(
                        "one anchor's name",
                        new Document(rule + "&", 1_000, i -> "a".repeat(1_000)),
                        "longer than the limit"),
                refused("open brackets", new Document(rule, 1_000, i -> "[".repeat(1_000)), "nested deeper"),
                refused("a million values", new Document(rule + "[", 2_000, i -> "a,".repeat(500)), "too many values"),
                refused(
                        "two million unknown keys",
                        Document.ofRules(100_000, i -> "{" + keys + "}"),
                        "There is no key k0"),
                refused(
                        "a fault in every part of every rule",
                        Document.ofRules(100_000, i -> "{path: a, method: GOT, access: permitAl, attributes: X}"),
                        "Did you mean permitAll?"),
                refused(
                        "a thousand unknown variables for each of many patterns",
                        new Document(
                                "rules:\n- access: '" + variables + ".isEmpty()'\n  path:\n",
                                20_000,
                                i -> "  - /p" + i + "\n"),
                        "There is no variable #v0"),
                refused(
                        "every rule overruled",
                        Document.ofRules(
                                100_000,
                                i -> i == 0
                                        ? "{path: /**, access: permitAll}"
                                        : "{path: /p" + i + ", access: denyAll}"),
                        "Never reached"));
    }

    private static Arguments refused(String name, Document document, String words) {
        return arguments(named(name, document), words);
    }

    @ParameterizedTest
    @MethodSource("oversized")
    void aDocumentThatWouldFillTheHeapGetsAReportOfReadableSize(Document document, String words) throws IOException {
        assertThat(rules.replace(rule("/open/" + System.nanoTime() + ", /open", "permitAll")))
                .isEmpty();

        String report = rules.replace(document).orElseThrow();

        assertThat(report.length()).isLessThan(1_000_000);
        assertThat(report).contains(words);
        assertThat(rules.app.get("/open").status()).isEqualTo(200);
    }

    @Test
    void patternsFullOfWildcardsAreMatchedAgainstTheLongestPaths() throws IOException {
        String[] patterns = {
            "/x" + "/**/a".repeat(398) + "/b", "/y" + "/**/*".repeat(398) + "/b", "/z/" + "*a".repeat(997) + "*b"
        };
        assertThat(rules.replace(Document.ofRules(3, i -> "{path: '" + patterns[i] + "', access: permitAll}")))
                .isEmpty();

        for (String almost : new String[] {
            "/x" + "/a".repeat(3_500) + "/", "/y" + "/a".repeat(3_500) + "/", "/z/" + "a".repeat(7_000)
        }) {
            assertThat(rules.app.get(almost + "b").status()).isEqualTo(200);
            assertThat(rules.app.get(almost + "c").status()).isEqualTo(401);
        }
    }

    @Test
    void analysisThatWouldTakeExponentialTimeSaysSoAndClaimsNothing() throws IOException {
        // Each second pattern is overruled by the one before it, but to see that takes 2^40 states.
        Document document = Document.ofRules(4, i -> {
            String pattern = i % 4 < 2 ? "/**/a" + "/?*".repeat(40) : "/*a" + "?".repeat(40);
            return i % 2 == 0
                    ? "{path: '/p" + i + pattern + "', access: permitAll}"
                    : "{path: '/p" + (i - 1) + pattern.replace("*a", "*b*a").replace("/a", "/b/**/a")
                            + "', access: denyAll}";
        });

        assertThat(rules.replace(document)).isEmpty();

        assertThat(rules.app.bean(PolicyInForce.class).current().findings())
                .anyMatch(finding -> finding.message().startsWith("Not analysed"))
                .noneMatch(finding -> finding.message().contains("Never reached"));
    }
}
