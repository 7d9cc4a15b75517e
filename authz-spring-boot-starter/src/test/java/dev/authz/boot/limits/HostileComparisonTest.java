package dev.authz.boot.limits;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Authorizer;
import dev.authz.core.compare.Comparison;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What is too hard to compare ends in "unknown", in the small heap of this package. */
class HostileComparisonTest {
    private static List<Rule> rules(int count, IntFunction<String> pattern, String access) {
        return IntStream.range(0, count)
                .mapToObj(i -> Rule.path(pattern.apply(i)).access(access))
                .toList();
    }

    static Stream<IntFunction<String>> patterns() {
        return Stream.of(
                i -> "/*a" + "?".repeat(30 + i),
                i -> "/**/a" + "/*".repeat(30 + i),
                i -> "/*k" + i + "z*",
                i -> "/**/k" + i + "/**/z" + i,
                i -> "/{v:a" + i + ".+}");
    }

    @ParameterizedTest
    @MethodSource("patterns")
    void ofPatterns(IntFunction<String> pattern) {
        Comparison comparison =
                Authorizer.compare(rules(40, pattern, "authenticated"), rules(40, pattern, "!anonymous"));
        assertThat(comparison.verdict()).isEqualTo(Comparison.Verdict.UNKNOWN);
        assertThat(comparison.doubts()).singleElement().asString().contains("out of budget");
    }

    @Test
    void ofExpressions() {
        String all = IntStream.range(0, 60)
                .mapToObj(i -> "'a" + i + "'")
                .collect(Collectors.joining(",", "hasAnyAuthority(", ")"));
        String pairs = IntStream.range(0, 30)
                .mapToObj(i -> "hasAllAuthorities('a" + i + "','a" + (30 + i) + "')")
                .collect(Collectors.joining(" or "));
        assertThat(Authorizer.compare(rules(1, i -> "/a", all), rules(1, i -> "/a", pairs))
                        .verdict())
                .isEqualTo(Comparison.Verdict.UNKNOWN);
    }
}
