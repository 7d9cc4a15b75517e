package dev.authz.core.expression.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Fixtures;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.Rule;
import java.net.URI;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComparisonsTest {
    public enum Tier {
        FREE,
        GOLD
    }

    public record Member(
            Tier tier,
            long id,
            UUID key,
            boolean active,
            char grade,
            LocalDate since,
            URI issuer,
            Optional<String> team,
            Set<Long> accounts,
            Map<Tier, Integer> limits,
            Object thing) {}

    private static final Authentication CALLER = Fixtures.LISI.withPrincipal(new Member(
            Tier.GOLD,
            42,
            UUID.fromString("0000000a-0000-0000-0000-000000000000"),
            true,
            'A',
            LocalDate.of(2024, 1, 2),
            URI.create("https://id.example"),
            Optional.of("red"),
            Set.of(7L),
            Map.of(Tier.GOLD, 1),
            List.of("a")));

    private static Decision decide(String access, Authentication caller) {
        return Fixtures.authorizer(Rule.path("/{id}").access(access)).build().decide("GET", "/42", caller);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            principal.tier == 'GOLD'                                | true
            'FREE' == principal.tier                                | false
            principal.id == #id                                     | true
            principal.id == '042'                                   | true
            principal.id == '0x2a'                                  | true
            principal.id == '42.5'                                  | false
            principal.id == 'me'                                    | false
            principal.id > '9'                                      | true
            principal.key == 'A-0-0-0-0'                            | true
            principal.active == 'true'                              | true
            principal.active == 'false'                             | false
            principal.grade == 'A'                                  | true
            principal.since == '2024-01-02'                         | true
            principal.issuer == 'https://id.example'                | true
            principal.team == 'red'                                 | true
            principal.team == 'blue'                                | false
            principal == 'anonymousUser'                            | false
            principal.tier.equals('GOLD')                           | true
            {'FREE', 'GOLD'}.contains(principal.tier)               | true
            {'FREE'}.contains(principal.tier)                       | false
            {41, 42}.contains(principal.id)                         | true
            {41, 42}.contains(#id)                                  | true
            principal.accounts.contains('7')                        | true
            principal.accounts.contains(#id)                        | false
            principal.accounts.containsAll({7})                     | true
            principal.limits.containsKey('GOLD')                    | true
            principal.limits.containsKey('FREE')                    | false
            principal.limits.containsValue('1')                     | true
            principal.limits.containsValue('2')                     | false
            principal.tier.equals('FREE')                           | false
            principal.accounts.containsAll({7, 8})                  | false
            principal.accounts.containsAll({7L, '7'})               | true
            principal.accounts.contains(8L)                         | false
            {'a'}.contains(null)                                    | false
            'abc'.contains('d')                                     | false
            {principal.since, 'soon'}.contains('late')              | false
            """)
    void aComparisonAndItsNegationMeanWhatTheySay(String comparison, boolean holds) {
        assertThat(decide(comparison, CALLER).isGranted()).isEqualTo(holds);
        assertThat(decide("!(" + comparison + ")", CALLER).isGranted()).isEqualTo(!holds);
        if (comparison.contains("==")) {
            assertThat(decide(comparison.replace("==", "!="), CALLER).isGranted())
                    .isEqualTo(!holds);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "principal.tier == 'gold'",
                "principal.tier == 1",
                "principal.thing == 'a'",
                "principal == 'lisi'",
                "principal.since == 'soon'",
                "{'GODL'}.contains(principal.tier)"
            })
    void sidesThatCanNeverBeEqualGrantNothingUnderANegation(String comparison) {
        for (String negated : List.of(
                "!(" + comparison + ")", "(" + comparison + ") == false", "(" + comparison + ") ? false : true")) {
            assertThat(decide(negated, CALLER).explain()).startsWith("DENIED").contains("can never equal");
        }
        assertThat(decide(comparison + " or hasRole('r2')", CALLER).isGranted()).isTrue();
    }

    @Test
    void aPrincipalThatHasANameComparesByIt() {
        assertThat(decide("principal != 'lisi'", Fixtures.LISI).isGranted()).isFalse();
        assertThat(decide("principal != 'wangwu'", Fixtures.LISI).isGranted()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            java.lang.String,     java.lang.String,     ,           false
            java.lang.Long,       java.lang.Boolean,    ,           true
            java.lang.Long,       java.lang.Integer,    ,           false
            java.lang.String,     java.lang.Long,       ,           false
            java.lang.String,     java.time.DayOfWeek,  ,           false
            java.lang.String,     java.time.DayOfWeek,  MONDAY,     false
            java.lang.String,     java.time.DayOfWeek,  MODNAY,     true
            java.lang.String,     java.time.LocalDate,  2024-01-02, false
            java.lang.String,     java.time.LocalDate,  today,      true
            java.lang.String,     java.util.List,       ,           true
            java.lang.String,     java.util.Map,        ,           true
            java.lang.String,     java.lang.Thread,     ,           true
            java.lang.String,     java.lang.Object,     ,           false
            java.lang.String,     java.lang.Void,       ,           false
            java.lang.String,     java.util.Optional,   ,           false
            java.lang.Long,       java.lang.Enum,       ,           false
            java.lang.String,     java.io.Serializable, ,           false
            java.lang.CharSequence, java.time.DayOfWeek, MODNAY,    true
            java.lang.Thread,     java.util.List,       ,           false
            """)
    void declaredTypesShowSomeSidesThatAreNeverEqual(Class<?> one, Class<?> other, String literal, boolean never) {
        assertThat(Comparisons.areNeverEqual(one, other, literal)).isEqualTo(never);
        assertThat(Comparisons.areNeverEqual(other, one, literal)).isEqualTo(never);
    }
}
