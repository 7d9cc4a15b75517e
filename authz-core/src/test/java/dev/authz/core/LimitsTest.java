package dev.authz.core;

import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.authorizer;
import static dev.authz.core.Fixtures.faultsOf;
import static dev.authz.core.Fixtures.ruleSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.path.internal.Segment;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.internal.NoRule;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class LimitsTest {
    private static final Map<String, IntFunction<String>> NESTINGS = Map.of(
            "brackets", n -> "(".repeat(n) + "permitAll" + ")".repeat(n),
            "brackets around a call", n -> "(".repeat(n) + "hasRole('r2')" + ")".repeat(n),
            "negations", n -> "!".repeat(n) + "hasRole('r2')",
            "bracketed negations", n -> "not (".repeat(n) + "permitAll" + ")".repeat(n),
            "right operands", n -> "true and (".repeat(n) + "permitAll" + ")".repeat(n),
            "conditionals", n -> "false ? false : ".repeat(n) + "permitAll",
            "defaults", n -> "null ?: ".repeat(n) + "permitAll",
            "arguments", n -> "hasRole(".repeat(n) + "authenticated" + ")".repeat(n));

    private static Authorizer guarded(String access) {
        return authorizer(Rule.path("/x").access(access)).build();
    }

    @TestFactory
    Stream<DynamicTest> anExpressionMayHaveAHundredLevelsAndNoMore() {
        return Table.of(String.join("\n", new TreeSet<>(NESTINGS.keySet())), row -> {
            var nesting = NESTINGS.get(row[0]);
            Decision decision = guarded(nesting.apply(100)).decide("GET", "/x", LISI);
            assertThat(decision.isGranted()).isEqualTo(!row[0].equals("arguments"));
            assertThat(decision.explain()).doesNotContain("threw");
            for (int levels : new int[] {101, 600}) {
                assertThat(faultsOf(() -> guarded(nesting.apply(levels))))
                        .singleElement()
                        .asString()
                        .contains("limit of 100 levels");
            }
        });
    }

    @Test
    @Tag("slow")
    void thousandsOfLevelsAreRefusedByName() {
        for (String text : List.of(
                "!".repeat(9_000) + "true",
                "-".repeat(9_000) + "1 > 0",
                "(".repeat(9_000),
                "{".repeat(4_000) + "}".repeat(4_000))) {
            assertThat(faultsOf(() -> guarded(text))).singleElement().asString().contains("limit of 100 levels");
        }
    }

    @Test
    void bracketsInTextOrSideBySideAreNotLevels() {
        assertThat(guarded("(denyAll) or ".repeat(200) + "!hasRole('" + "(".repeat(200) + "')")
                        .decide("GET", "/x", LISI)
                        .isGranted())
                .isTrue();
    }

    @Test
    @Tag("slow")
    void aFlatChainIsOneLevelHoweverLong() {
        for (String text : List.of(
                "false||".repeat(1_400) + "true",
                "true&&".repeat(1_600) + "true",
                "(" + "false||".repeat(1_400) + "true) == true")) {
            assertThat(guarded(text).decide("GET", "/x", LISI).explain())
                    .startsWith("GRANTED")
                    .hasSizeLessThan(600);
        }
    }

    @Test
    void anExpressionMayHaveTenThousandCharactersAndNoMore() {
        String longest = "!hasRole('" + "a".repeat(9_988) + "')";
        assertThat(guarded(longest).decide("GET", "/x", LISI).isGranted()).isTrue();
        assertThat(faultsOf(() -> guarded("!" + longest)))
                .singleElement()
                .asString()
                .contains("limit of 10,000 characters");
    }

    @Test
    void aPatternMayHaveTwoThousandCharactersAndNoMore() {
        for (String segment : List.of("/a", "/*", "/?")) {
            RuleSet rules = ruleSet(List.of(Rule.path(segment.repeat(1_000)).access("permitAll")));
            assertThat(rules.mayGovern("GET", "/a".repeat(1_000)).get(0)).isInstanceOf(RuleEntry.class);
            assertThat(rules.mayGovern("GET", "/a".repeat(999)).get(0)).isInstanceOf(NoRule.class);
        }
        assertThat(faultsOf(() ->
                        ruleSet(List.of(Rule.path("/a".repeat(1_000) + "a").access("permitAll")))))
                .singleElement()
                .asString()
                .contains("limit of 2,000 characters");
    }

    @Test
    @Tag("slow")
    void manyWildcardsDoNotMultiplyTheWork() {
        Map<String, String> almostMatching = Map.of(
                "/**/a".repeat(399) + "/b",
                "/a".repeat(2_000) + "/",
                "/**".repeat(660) + "/b",
                "/a".repeat(500) + "/",
                "/" + "*a".repeat(998) + "*b",
                "/" + "a".repeat(8_000),
                "/**/*".repeat(399) + "/b",
                "/a".repeat(1_000) + "/");
        almostMatching.forEach((pattern, path) -> {
            Authorizer authorizer =
                    authorizer(Rule.path(pattern).access("permitAll")).build();
            assertThat(authorizer.decide("GET", path + "b", LISI).isGranted()).isTrue();
            assertThat(authorizer.decide("GET", path + "c", LISI).explain()).contains("No rule matches");
        });
    }

    @Test
    void aReportStopsAtAThousandProblemsAndSaysSo() {
        IntFunction<List<String>> report = count -> faultsOf(() -> ruleSet(IntStream.range(0, count)
                .mapToObj(i -> Rule.path("no-slash").access("permitAll"))
                .toList()));

        assertThat(report.apply(1_000)).hasSize(1_000).allMatch(fault -> fault.contains("starts with a slash"));
        assertThat(report.apply(5_000)).hasSize(1_001).last().asString().contains("limit of 1,000 problems");
    }

    @Test
    void patternsHoldOneCopyOfTheSegmentsThatTheyHaveInCommon() {
        List<RuleEntry> entries = ruleSet(
                        List.of(Rule.path("/api/{id}/*/a", "/api/{id}/*").access("permitAll")))
                .entries();
        List<Segment> one = entries.get(0).pattern().segments();
        List<Segment> other = entries.get(1).pattern().segments();

        assertThat(other.get(0)).isSameAs(one.get(0));
        assertThat(other.get(1)).isSameAs(one.get(1));
        assertThat(other.get(2)).isNotSameAs(one.get(2));
    }

    @Test
    @Tag("slow")
    void theRulesMayHoldAHundredThousandPatternsAndNoMore() {
        Rule full = Rule.path(
                        IntStream.range(0, 100_000).mapToObj(i -> "/p" + i).toArray(String[]::new))
                .access("permitAll");
        RuleSet rules = ruleSet(List.of(full));
        assertThat(IntStream.range(0, 100_000)
                        .filter(i ->
                                ((RuleEntry) rules.mayGovern("GET", "/p" + i).get(0)).position() != i))
                .isEmpty();
        assertThat(faultsOf(() -> ruleSet(List.of(full, Rule.path("/x").access("permitAll")))))
                .singleElement()
                .asString()
                .contains("limit of 100,000 patterns");
    }
}
