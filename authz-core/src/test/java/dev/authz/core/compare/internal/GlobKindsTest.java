package dev.authz.core.compare.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.text.internal.WorkBudget;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples against every short text, as the real matcher sees them. */
class GlobKindsTest {
    private static final String WIDE = Character.toString(0x20000);
    private static final List<String> LETTERS = List.of("x", "y", ".", "q", WIDE);

    private static List<Boolean> kindOf(String text, List<String> globs) {
        return globs.stream()
                .map(glob ->
                        PatternParser.parseMapping("/" + glob).segments().get(0).matches(text, 0, text.length()))
                .toList();
    }

    private static Stream<String> textsUpTo(int length) {
        return length == 0
                ? Stream.empty()
                : LETTERS.stream()
                        .flatMap(first -> Stream.concat(
                                Stream.of(first), textsUpTo(length - 1).map(first::concat)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            *           | x xx
            ?           | x
            ? ?? ???    | y
            ?? ?*?      | x
            ?? ? ?*     | xx
            ?x ?*x ??x  | x
            ??x ?*?x    | x
            ?? .*       | x
            .? .* *.    | .x x.
            x* *y x?y   | xy x y
            *x* ?y? y*  | yx
            """)
    void thereIsOneFitExampleOfEachKind(String shapes, String unfit) {
        List<String> globs = List.of(shapes.split(" ", -1));
        Set<String> taken = Set.of(unfit.split(" ", -1));
        Predicate<String> fit = text -> !taken.contains(text) && !text.matches("\\.{0,2}");
        Collection<String> examples = GlobKinds.examples(globs, taken, steps -> {});
        assertThat(examples).allMatch(fit);
        assertThat(examples.stream().map(text -> kindOf(text, globs)))
                .containsExactlyInAnyOrderElementsOf(textsUpTo(4)
                        .filter(fit)
                        .map(text -> kindOf(text, globs))
                        .distinct()
                        .toList());
    }

    @Test
    void theSearchIsPaidFor() {
        assertThatThrownBy(() -> GlobKinds.examples(List.of("*a*", "*b*"), Set.of(), WorkBudget.ofSteps(5)))
                .isInstanceOf(WorkBudget.Exhausted.class);
    }
}
