package dev.authz.core.expression.internal.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionTest {
    private static String kindsOf(Node node) {
        String kind = node.getClass().getSimpleName();
        return node.parts().isEmpty() || node instanceof Condition.BuiltIn
                ? kind
                : node.parts().stream().map(ConditionTest::kindsOf).collect(Collectors.joining(" ", kind + "(", ")"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            true                                   | Constant
            denyAll()                              | Constant
            isAnonymous() or rememberMe or denyAll | Or(SignIn SignIn Constant)
            !hasAnyRole('A', 'B')                  | Not(HoldsAny)
            hasAllAuthorities('a', 'b')            | And(HoldsAny HoldsAny)
            hasIpAddress('10.0.0.0/8')             | FromAddress
            hasIpAddress('localhost')              | Opaque(FunctionCall(Literal))
            hasRole('A', 'B')                      | Opaque(FunctionCall(Literal Literal))
            hasRole('T_' + #id)                    | Opaque(FunctionCall(Compound(Literal Variable)))
            "#id eq authentication.name"           | Compare(Variable Path(Subject Property))
            (principal.tenant).ids.contains(#id)   | Contains(Path(Subject Property Property Call(Variable)))
            @guard.lets(#id == 'a')                | Opaque(Path(Bean Call(Test(Compare(Variable Literal)))))
            "#list.?[principal == 1].empty"        | Opaque(Path(Variable Each(Test(Compare(Path(Scope Property) Literal))) Property))
            "#list.![#map[principal]]"             | Opaque(Path(Variable Each(Path(Variable Index(Subject)))))
            principal.#id                          | Opaque(Path(Subject Jump(Variable)))
            {principal: 1}.empty                   | Opaque(Path(Compound(Literal) Property))
            new String(T(Math).PI).empty           | Opaque(Path(Compound(TypeName Path(TypeName Property)) Property))
            """)
    void eachConstructHasItsNode(String text, String kinds) {
        assertThat(kindsOf(Condition.parse(text))).isEqualTo(kinds);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            true && isAuthenticated()            | permitAll and authenticated
            not (hasRole("it's") OR anonymous)   | !(hasRole('it''s') or anonymous)
            denyAll or hasAllRoles('A','B')      | denyAll or (hasRole('A') and hasRole('B'))
            hasAnyRole('A','B') and #id eq "1"   | hasAnyRole('A', 'B') and (#id == '1')
            @guard.lets( #id , 1 )               | @guard.lets(#id,1)
            """)
    void eachConditionHasTheOneSpellingThatAccessFilesStore(String typed, String spelling) {
        assertThat(Condition.parse(typed).text()).isEqualTo(spelling);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            principal.id == 1                   | false | false
            principal.ids.contains(1)           | false | false
            principal.id == 1                   | true  | true
            principal.id != 1                   | false | true
            (principal.id == 1) == false        | false | true
            principal.ids.contains(1) == false  | false | true
            @guard.lets(principal.id == 1)      | false | true
            """)
    void onlyALoneTestOfEqualityMayTakeValuesThatNeverMatchForUnequal(String text, boolean negated, boolean strict) {
        assertThat(((Condition.OnValues) Condition.parse(text)).comparesStrictly(negated))
                .isEqualTo(strict);
    }
}
