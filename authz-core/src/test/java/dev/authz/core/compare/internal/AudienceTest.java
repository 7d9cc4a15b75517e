package dev.authz.core.compare.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.Fixtures;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.internal.NamedRequirement;
import dev.authz.core.web.Rule;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AudienceTest {
    private static final UrlPattern ENDPOINT = PatternParser.parseMapping("/{owner}/**/{file}");

    private static Requirement rule(String access) {
        return Fixtures.ruleSet(List.of(Rule.path("/{a}/**/{b}").access(access)))
                .entries()
                .get(0);
    }

    private static Audience of(String... accesses) {
        Audience audience = new Audience(Set.of());
        Stream.of(accesses).forEach(access -> audience.require(Fixtures.engine(null), rule(access), ENDPOINT));
        return audience;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            permitAll                                    | anybody
            denyAll                                      | nobody
            anonymous                                    | anonymous
            authenticated                                | signed-in
            rememberMe                                   | remembered
            fullyAuthenticated                           | signed-in and not remembered
            hasAnyRole('B', 'A')                         | ROLE_A or ROLE_B
            !hasRole('A') and hasRole('B')               | ROLE_B and not ROLE_A
            hasAuthority('it''s') or hasAuthority('not') | 'it''s' or 'not'
            hasRole('A') and #a == authentication.name   | ROLE_A and if "(#owner == authentication.name)"
            !(#b == 'x')                                 | unless "(#file == 'x')"
            """)
    void itsWordsSayWhoPassesAndAreReadBack(String access, String words) {
        assertThat(of(access)).hasToString(words);
        assertThat(Audience.beyond(List.of(wordsOf(words)), List.of())).isEqualTo(words);
    }

    private static List<String> wordsOf(String text) {
        return Audience.WORD.matcher(text).results().map(MatchResult::group).toList();
    }

    @Test
    void itSaysWhoIsBeyondOthers() {
        assertThat(Audience.beyond(List.of(wordsOf("a"), wordsOf("b and c")), List.of(wordsOf("b or d"))))
                .isEqualTo("a and not b and not d");
    }

    @ParameterizedTest
    @CsvSource({"a b, is missing before b", "a and, at the end", "if a, out of place", "if \", out of place"})
    void malformedWordsAreRefused(String text, String why) {
        assertThatThrownBy(() -> Audience.beyond(List.of(wordsOf(text)), List.of()))
                .hasMessageContaining(why);
    }

    @Test
    void checksAreJoinedAndOneMayAddNothing() {
        Audience audience = of("hasAnyRole('A', 'B')", "hasRole('A')");
        assertThat(audience.mayFail(Fixtures.engine(null), rule("authenticated"), ENDPOINT))
                .isFalse();
        assertThat(audience.mayFail(Fixtures.engine(null), rule("hasRole('B')"), ENDPOINT))
                .isTrue();
        audience.require("it is day");
        assertThat(audience).hasToString("ROLE_A and if \"it is day\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            #a == authentication.name | if "(#a == authentication.name) in Notes.read"
            'x' == authentication.name | if "('x' == authentication.name)"
            """)
    void anAnnotationSaysWhoseArgumentsItReads(String access, String words) {
        Audience audience = of();
        audience.require(
                Fixtures.engine(null),
                new NamedRequirement("@PreAuthorize Notes.read", rule(access).getAttributes()),
                ENDPOINT);
        assertThat(audience).hasToString(words);
    }

    @Test
    void aCheckThatCanOnlyBeAskedIsTriedOnEachCaller() {
        Function<Authentication, Truth> check = caller -> caller.isRememberMe()
                ? Truth.FALSE
                : caller.holdsDirectly("a") ? Truth.TRUE : caller.holdsDirectly("b") ? Truth.UNKNOWN : Truth.FALSE;
        Audience few = of();
        few.require(check, List.of("a", "b", "1", "2", "3", "4", "5", "6", "7", "8"), "theirs");
        assertThat(few).hasToString("not remembered and a or not remembered and b and if \"theirs\"");
        Audience many = of();
        many.require(check, Collections.nCopies(11, "a"), "theirs");
        assertThat(many.toString()).startsWith("if \"theirs by a, a");
    }
}
