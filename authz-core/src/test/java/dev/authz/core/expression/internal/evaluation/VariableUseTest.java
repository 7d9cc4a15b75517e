package dev.authz.core.expression.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.expression.internal.syntax.Condition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VariableUseTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            #id == authentication.name or hasRole('A') | true
            hasRole('T_' + #id)                        | true
            principal.ids.contains(#id)                | true
            !hasRole('A') and #id == 'x'               | true
            #id != '1'                                 | false
            !(#id == '1')                              | false
            #id == 'x' and #id.length() > 1            | false
            #id.trim() == 'x'                          | false
            #id.trim() + 'x' == 'x'                    | false
            #id.contains('1')                          | false
            @guard.lets(#id)                           | false
            """)
    void onlyAPlainTestOfAVariableCannotKeepAValueOut(String text, boolean onlyLetsIn) {
        assertThat(VariableUse.onlyLetsIn(Condition.parse(text))).isEqualTo(onlyLetsIn);
    }
}
