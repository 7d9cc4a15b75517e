package dev.authz.core.lint.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;

/** Compares the analysis with trying every request of a universe that is large enough to tell these patterns apart. */
class AnalysisAgainstEnumerationTest {
    private static final List<String> METHODS = List.of("GET", "HEAD", "POST", "PUT");
    private static final List<String> TEXTS = List.of(
            "a", "b", "c", "aa", "ab", "ac", "ba", "bb", "ca", "cb", "cc", "aca", "acb", "acc", "cca", "ccb", "ccc");
    private static final List<String> SHORT_PATHS = paths(TEXTS, 3);
    private static final List<String> LONG_PATHS = paths(List.of("a", "b", "c"), 7);

    private static List<String> paths(List<String> texts, int depth) {
        List<String> all = new ArrayList<>();
        List<String> level = List.of("");
        for (int i = 0; i < depth; i++) {
            level.forEach(parent -> all.add(parent + "/"));
            level = level.stream()
                    .flatMap(parent -> texts.stream().map(text -> parent + "/" + text))
                    .toList();
            all.addAll(level);
        }
        return all;
    }

    private static Arbitrary<List<String>> rules(int mostSegments, String... segments) {
        Arbitrary<String> pattern = Combinators.combine(
                        Arbitraries.of(segments).list().ofMinSize(1).ofMaxSize(mostSegments),
                        Arbitraries.of("", "", "", "/"))
                .as((parts, end) -> IntStream.range(0, parts.size())
                                .mapToObj(i -> "/" + parts.get(i).replace("{v", "{v" + i))
                                .collect(Collectors.joining())
                        + end);
        return Combinators.combine(Arbitraries.of("*", "*", "*", "GET", "HEAD", "POST", "GET,POST"), pattern)
                .as((methods, path) -> methods + " " + path + " permitAll")
                .list()
                .ofMinSize(2)
                .ofMaxSize(8);
    }

    @Provide
    Arbitrary<List<String>> globs() {
        return rules(2, "a", "b", "ab", "*", "{v}", "?", "??", "??*", "a*", "*b", "a?", "**");
    }

    @Provide
    Arbitrary<List<String>> deep() {
        return rules(3, "a", "b", "*", "{v}", "**", "**");
    }

    @Provide
    Arbitrary<List<String>> regexes() {
        return rules(2, "a", "ab", "*", "?", "{v:[ab]}", "{v:a.*}", "{v:c+}", "a{v:[bc]}", "**");
    }

    private static Set<Integer> reached(RuleSet rules, Stream<String> paths, List<String> methods) {
        return paths.flatMap(path -> methods.stream()
                        .map(method -> rules.mayGovern(method, path).get(0)))
                .map(found -> found instanceof RuleEntry entry ? entry.position() : -1)
                .collect(Collectors.toSet());
    }

    private static List<Integer> reportedDead(RuleSet rules) {
        List<Integer> dead = RuleAnalysis.of(rules, Analysed.ENGINE).stream()
                .peek(finding -> assertThat(finding.message()).startsWith("Never reached"))
                .map(finding -> Integer.parseInt(finding.place().substring("rules:".length())) - 1)
                .toList();
        Statistics.collect(dead.isEmpty());
        Statistics.coverage(coverage ->
                List.of(true, false).forEach(none -> coverage.check(none).percentage(share -> share > 15)));
        return dead;
    }

    private static void assertExact(List<String> lines, List<String> universe) {
        RuleSet rules = Analysed.compile(lines.toArray(String[]::new));
        Set<Integer> reached = reached(rules, universe.stream(), METHODS);
        assertThat(reportedDead(rules))
                .isEqualTo(IntStream.range(0, lines.size())
                        .filter(position -> !reached.contains(position))
                        .boxed()
                        .toList());
    }

    @Property(seed = "11", tries = 400)
    void exactlyTheUnreachedGlobsAreReported(@ForAll("globs") List<String> lines) {
        assertExact(lines, SHORT_PATHS);
    }

    @Property(seed = "12", tries = 400)
    void exactlyTheUnreachedPatternsWithInnerStarsAreReported(@ForAll("deep") List<String> lines) {
        assertExact(lines, LONG_PATHS);
    }

    @Property(seed = "13", tries = 200)
    void aRegexNeverCausesAFalseAlarm(@ForAll("regexes") List<String> lines) {
        RuleSet rules = Analysed.compile(lines.toArray(String[]::new));
        Set<Integer> reached = reached(rules, SHORT_PATHS.stream(), METHODS);
        assertThat(reportedDead(rules)).noneMatch(reached::contains);
    }

    @Property(seed = "14", tries = 300)
    void exactlyTheRulesThatGovernAnEndpointAreListed(@ForAll("deep") List<String> lines) {
        RuleEntry endpoint = Analysed.compile(lines.get(0)).entries().get(0);
        RuleSet rules = Analysed.compile(lines.subList(1, lines.size()).toArray(String[]::new));
        int methods = endpoint.rule().methods();
        List<String> names = METHODS.stream()
                .filter(name -> (HttpMethods.bit(name) & methods) != 0)
                .toList();
        assertThat(new EndpointCoverage(rules, 1).governing(endpoint.pattern(), methods))
                .allMatch(share -> endpoint.pattern().matches(share.example().path()))
                .allMatch(share -> share.entry() == null
                        || share.entry()
                                .equals(rules.mayGovern(
                                                share.method(), share.example().path())
                                        .get(0)))
                .extracting(share -> share.entry() == null ? -1 : share.entry().position())
                .containsExactlyInAnyOrderElementsOf(
                        reached(rules, LONG_PATHS.stream().filter(endpoint.pattern()::matches), names));
    }
}
