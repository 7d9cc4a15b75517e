package dev.authz.core.rule.internal;

import static dev.authz.core.Fixtures.ruleSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.vote.Requirement;
import dev.authz.core.web.Rule;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.springframework.http.server.PathContainer;
import org.springframework.util.AntPathMatcher;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

class IndexAgreesWithScanTest {
    private static final AntPathMatcher ANT = new AntPathMatcher();
    private static final List<String> METHODS = List.of("GET", "HEAD", "POST", "REPORT");

    record Line(String pattern, List<String> methods) {
        Rule rule() {
            Rule rule = Rule.path(pattern).access("permitAll");
            return methods.isEmpty()
                    ? rule
                    : rule.method(methods.get(0), methods.stream().skip(1).toArray(String[]::new));
        }

        boolean governs(String method) {
            return methods.isEmpty() || methods.contains(method) || (method.equals("HEAD") && methods.contains("GET"));
        }
    }

    @Property(seed = "21", tries = 400)
    void theFirstRuleThatPathPatternMatchesGoverns(
            @ForAll("springRules") List<Line> lines, @ForAll("paths") List<String> paths) {
        Map<String, PathPattern> parsed = new HashMap<>();
        assertSameAsScan(
                lines,
                paths,
                (pattern, path) -> parsed.computeIfAbsent(pattern, PathPatternParser.defaultInstance::parse)
                        .matches(PathContainer.parsePath(path)));
    }

    @Property(seed = "22", tries = 400)
    void theFirstRuleThatAntMatchesGovernsWhenDoubleStarsStandAnywhere(
            @ForAll("antRules") List<Line> lines, @ForAll("paths") List<String> paths) {
        assertSameAsScan(lines, paths, IndexAgreesWithScanTest::antMatches);
    }

    @Property(seed = "23", tries = 1500)
    void variablesAreThoseOfPathPattern(@ForAll("springPatterns") String pattern, @ForAll("paths") List<String> paths) {
        paths.forEach(path -> assertSameVariables(pattern, path));
    }

    @Property(seed = "24", tries = 1500)
    void oneSegmentOfGlobsAndVariablesIsReadAsPathPatternReadsIt(
            @ForAll("globs") String pattern, @ForAll("words") List<String> words) {
        words.forEach(word -> assertSameVariables(pattern, "/" + word));
    }

    private static void assertSameVariables(String pattern, String path) {
        var expected = PathPatternParser.defaultInstance.parse(pattern).matchAndExtract(PathContainer.parsePath(path));
        UrlPattern ours = PatternParser.parse(pattern, PathReader.STRICT);
        assertThat(ours.matches(path) ? ours.capture(path) : null)
                .as("%s on %s", pattern, path)
                .isEqualTo(expected == null ? null : expected.getUriVariables());
    }

    private static void assertSameAsScan(
            List<Line> lines, List<String> paths, java.util.function.BiPredicate<String, String> matches) {
        RuleSet rules = ruleSet(lines.stream().map(Line::rule).toList());
        for (String path : paths) {
            List<Integer> matching = IntStream.range(0, lines.size())
                    .filter(i -> matches.test(lines.get(i).pattern(), path))
                    .boxed()
                    .toList();
            assertThat(rules.entries().stream()
                            .filter(entry -> entry.pattern().matches(path))
                            .map(RuleEntry::position)
                            .toList())
                    .as(path)
                    .isEqualTo(matching);
            for (String method : METHODS) {
                int expected = matching.stream()
                        .filter(i -> lines.get(i).governs(method))
                        .findFirst()
                        .orElse(-1);
                Requirement found = rules.mayGovern(method, path).get(0);
                assertThat(found instanceof RuleEntry entry ? entry.position() : -1)
                        .as("%s %s", method, path)
                        .isEqualTo(expected);
                if (found instanceof RuleEntry entry) {
                    List<Segment> literal = PatternParser.parseMapping(path).segments();
                    assertThat(rules.candidates(literal, HttpMethods.bit(method), steps -> {}))
                            .contains(entry);
                    assertThat(rules.candidates(
                                    lines.stream()
                                            .map(line -> PatternParser.parseMapping(line.pattern()))
                                            .filter(pattern -> pattern.matches(path))
                                            .reduce((first, second) -> second)
                                            .orElseThrow()
                                            .segments(),
                                    HttpMethods.bit(method),
                                    steps -> {}))
                            .contains(entry);
                }
            }
        }
    }

    /** Ant drops a trailing slash, so it is given as a segment that only itself, a final * or ** can match. */
    private static boolean antMatches(String pattern, String path) {
        if (!path.endsWith("/")) {
            return !pattern.endsWith("/") && ANT.match(pattern, path);
        }
        if (pattern.endsWith("/") || pattern.endsWith("/*")) {
            return ANT.match(pattern.substring(0, pattern.lastIndexOf('/')) + "/END", path + "END");
        }
        return pattern.endsWith("/**") && ANT.match(pattern + "/END", path + "END");
    }

    @Provide
    Arbitrary<List<Line>> springRules() {
        return lines(springPatterns());
    }

    @Provide
    Arbitrary<List<Line>> antRules() {
        return lines(joined(
                Arbitraries.of("a", "b", "ab", "**", "**", "**", "*", "*.js", "a*", "*b", "a?*", "{v}"),
                6,
                "",
                "",
                "",
                "/"));
    }

    @Provide
    Arbitrary<String> springPatterns() {
        Arbitrary<String> segments = Arbitraries.of(
                "a",
                "a",
                "b",
                "ab",
                "😀",
                "*",
                "*",
                "{v}",
                "{v}",
                "?",
                "??",
                "a?",
                "a*",
                "*b",
                "*.js",
                "a*b",
                "*a*",
                "?*",
                "{v}.js",
                "{v}.{v}",
                "{v:[ab]+}",
                "{v:[0-9]{1,2}}",
                "{v:.*}",
                "a{v:b?}",
                "{v:a|b}*");
        return Arbitraries.frequencyOf(
                net.jqwik.api.Tuple.of(5, joined(segments, 3, "", "", "/", "/**", "/{*rest}")),
                net.jqwik.api.Tuple.of(
                        1,
                        Combinators.combine(Arbitraries.of("/**", "/{*head}"), segments)
                                .as((head, tail) -> numbered(head + "/" + tail))));
    }

    @Provide
    Arbitrary<String> globs() {
        return Arbitraries.of("a", "b", "-", "😀", "?", "*", "{v}")
                .list()
                .ofMinSize(1)
                .ofMaxSize(5)
                .map(parts -> "/" + String.join("", parts))
                .filter(text -> !text.contains("**"))
                .map(IndexAgreesWithScanTest::numbered);
    }

    @Provide
    Arbitrary<List<String>> words() {
        return Arbitraries.of("a", "b", "-", "😀")
                .list()
                .ofMaxSize(5)
                .map(parts -> String.join("", parts))
                .list()
                .ofSize(20);
    }

    @Provide
    Arbitrary<List<String>> paths() {
        return joined(
                        Arbitraries.of(
                                "a", "a", "a", "b", "b", "ab", "aab", "a.js", ".js", "a.b.js", "12", "123", "😀", "a😀",
                                "A"),
                        5,
                        "",
                        "",
                        "/")
                .list()
                .ofSize(15);
    }

    private static Arbitrary<List<Line>> lines(Arbitrary<String> patterns) {
        Arbitrary<List<String>> methods =
                Arbitraries.of("GET", "HEAD", "POST").list().ofMaxSize(2);
        return Combinators.combine(patterns, methods)
                .as(Line::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(40);
    }

    private static Arbitrary<String> joined(Arbitrary<String> segments, int most, String... endings) {
        return Combinators.combine(segments.list().ofMaxSize(most), Arbitraries.of(endings))
                .as((parts, ending) -> parts.stream().map(part -> "/" + part).collect(Collectors.joining()) + ending)
                .map(text -> text.isEmpty() ? "/" : numbered(text));
    }

    private static String numbered(String pattern) {
        return java.util.regex.Pattern.compile("\\{v").matcher(pattern).replaceAll(found -> "{v" + found.start());
    }
}
