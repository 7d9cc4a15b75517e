package dev.authz.core.expression.internal;

import static dev.authz.core.Fixtures.ruleSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Table;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvaluationTest {
    private final Application application = new Application();

    @TestFactory
    Stream<DynamicTest> aRuleReadsTheCallerTheRequestAndBeans() {
        return Table.of(
                """
@account.owns(#id) | true
@account.owns(7) | false
@account.agrees('true') | true
@'a.b'.active and @account.level > 2 | true
@account.any('a') and @account.any('', 'b', 'c') | true
principal.owner == authentication.name | true
principal['owner'] == 'lisi' | true
@account.claims['class'] == 'gold' | true
@account.claims[absent] == null | true
@account.claims['absent']?.length() == null | true
authentication.authorities.?[startsWith('ROLE_') and #this != #root.principal.owner].size() == 1 | true
{a: 1}['a'] == 1 and {'1', '42'}.contains(#id) | true
#id matches '[0-9]+' and #id[0] == '4' and #id.bytes.length == 2 | true
request.method == 'GET' and request.isSecure() and request.getHeader('A') == 'yes' | true
hasPermission(#id, 'read') and hasPermission(#id, 'Doc', 'read') | true
hasPermission(#id, 'edit') or hasPermission(#id, 'Other', 'read') | false
hasAnyRole({'a', 'r2'}) | true
hasAnyRole(#id + ',r2') | false
hasAllRoles({}) or hasAllAuthorities({}) | false
authenticated() == fullyAuthenticated() and anonymous() == rememberMe() | true
hasRole('管理员（一）') | false
principal.toString() != '' and @account.equals(principal) | true
""",
                row -> assertThat(application.run(ExpressionUse.RULE, row[0]))
                        .startsWith(row[1].equals("true") ? "GRANTED" : "DENIED")
                        .doesNotContain("threw"));
    }

    @TestFactory
    Stream<DynamicTest> whatGivesNoAnswerDeniesEvenUnderANegation() {
        return Table.of(
                """
principal.owner | gave a java.lang.String and not true or false
@account.claims['absent'] | gave null and not true or false
principal.absent | absent
principal.absent() | absent
hasRole(@account.claims['absent']) | The role is null
hasIpAddress(#id) | is not an IP address
""",
                row -> assertThat(application.run(ExpressionUse.RULE, "!(" + row[0] + ")"))
                        .startsWith("DENIED")
                        .contains("it threw", row[1]));
    }

    @ParameterizedTest
    @ValueSource(strings = {"request.getHeader('A') ? true : false", "({'yes'}[0] and true) == true"})
    void textIsNeverTakenForTrue(String text) {
        assertThat(application.run(ExpressionUse.RULE, text))
                .startsWith("DENIED")
                .contains("not true or false");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "T(Math).max(1, 2) == 2",
                "new String('a') == 'a'",
                "T(int) != null",
                "principal.class.simpleName == 'Account'",
                "returnObject.owner == authentication.name",
                "@account.shared()"
            })
    void anAnnotationMayUseTypes(String text) {
        assertThat(application.run(ExpressionUse.AFTER_CALL, text)).startsWith("GRANTED");
    }

    @TestFactory
    Stream<DynamicTest> aConstantIsRecognisedHoweverItIsWritten() {
        return Table.of("""
permitAll() | true | false
(true) | true | false
denyAll | false | true
authenticated | false | false
""", row -> {
            CompiledRule rule =
                    ruleSet(List.of(Rule.path("/x").access(row[0]))).rules().get(0);
            assertThat(Engine.isPermitAll(rule.attributes())).hasToString(row[1]);
            assertThat(rule.expression().isDenyAll()).hasToString(row[2]);
        });
    }

    @Test
    void permitAllBesideAnAttributeIsNotConstant() {
        assertThat(Engine.isPermitAll(
                        ruleSet(List.of(Rule.path("/x").access("permitAll").attributes("ROLE_A")))
                                .rules()
                                .get(0)
                                .attributes()))
                .isFalse();
    }
}
