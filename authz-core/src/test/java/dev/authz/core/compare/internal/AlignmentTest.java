package dev.authz.core.compare.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Fixtures;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.web.Rule;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlignmentTest {
    private static RuleSet of(String letters) {
        return Fixtures.ruleSet(letters.chars()
                .mapToObj(c -> Rule.path("/" + (char) c).access("permitAll"))
                .toList());
    }

    private static String spelled(Alignment lists, IntStream numbers) {
        return numbers.distinct()
                .sorted()
                .mapToObj(at -> lists.entry(at) == null
                        ? "."
                        : lists.entry(at).pattern().text().substring(1))
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            abc,    abc,    '',   ''
            abc,    axc,    bx,   b.x.
            abc,    abcd,   d,    .d.
            abcd,   bcd,    a,    a..
            abcde,  xbcdy,  aexy, ae.xy.
            abcd,   bcda,   aa,   a.a.
            aab,    aaab,   a,    a.aa.
            baa,    caa,    bc,   b.c.
            aa,     a,      a,    aa.a.
            """)
    void onlyWhatChangedAndWhatItOverlapsIsSearched(String before, String after, String changed, String relevant) {
        Alignment lists = new Alignment(of(before), of(after), true);
        assertThat(spelled(lists, IntStream.range(0, lists.size).filter(lists::isChanged)))
                .isEqualTo(changed);
        assertThat(spelled(lists, lists.relevant(steps -> {}))).isEqualTo(relevant);
    }

    @Test
    void underAnotherEngineEverythingHasChanged() {
        Alignment lists = new Alignment(of("abcde"), of("abcde"), false);
        assertThat(spelled(lists, IntStream.range(0, lists.size).filter(lists::isChanged)))
                .isEqualTo("abcde.abcde.");
        assertThat(spelled(lists, lists.relevant(steps -> {}))).isEqualTo("abcde.abcde.");
    }
}
