package dev.authz.core.expression.internal;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.authorizer;
import static dev.authz.core.Fixtures.faultsOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Authorizer;
import dev.authz.core.Table;
import dev.authz.core.web.Rule;
import java.util.ArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** What differs between a rule and an annotation, and how far types are known at load. */
class ExpressionUsesTest {
    private final Application application = new Application();

    @TestFactory
    Stream<DynamicTest> aRefusalNamesWhatIsWrongInTheTermsOfItsSite() {
        return Table.of(
                """
                RULE | ROLE_ADMIN | write it under "attributes"
                BEFORE_CALL | ROLE_ADMIN | write it in @Secured
                BEFORE_CALL | !hasRole('${banned}') | A placeholder in an annotation is not filled in
                RULE | T(Math) != null | may not use T(...).
                RULE | new String('a') != null | may not use new.
                RULE | @account.shared() | may not use the static method shared().
                RULE | authentication.notify() == null | may not use notify().
                RULE | {a: 1, b: nobody}.empty | There is no name nobody.
                """,
                row -> assertThat(application.problems(ExpressionUse.valueOf(row[0]), row[1]))
                        .singleElement()
                        .asString()
                        .contains(row[2]));
    }

    @TestFactory
    Stream<DynamicTest> aSoundExpressionLoads() {
        return Table.of(
                """
                BEFORE_CALL | hasRole('A')
                RULE | {a: 1, b: 2}['b'] == 2
                RULE | request.userPrincipal.department == 'sales'
                RULE | request.userPrincipal.worksIn('sales')
                """,
                row -> assertThat(application.problems(ExpressionUse.valueOf(row[0]), row[1]))
                        .isEmpty());
    }

    @Test
    void aBeanIsCheckedAtLoadEvenIfItsClassIsNotFinal() {
        assertThat(faultsOf(() -> authorizer(Rule.path("/x").access("@names.contans('a')"))
                        .bean("names", new ArrayList<String>())
                        .build()))
                .singleElement()
                .asString()
                .contains("Did you mean contains?");
    }

    @TestFactory
    Stream<DynamicTest> aFunctionInsideSpelTellsCallersApart() {
        return Table.of("""
                authenticated() | [true, true, false]
                fullyAuthenticated() | [true, false, false]
                rememberMe() | [false, true, false]
                anonymous() | [false, false, true]
                hasAllRoles('r2') | [true, true, false]
                hasAllRoles('r2', 'other') | [false, false, false]
                hasIpAddress('10.0.0.0/8') | [true, true, true]
                hasIpAddress('::1') | [false, false, false]
                permitAll() | [true, true, true]
                denyAll() | [false, false, false]
                """, row -> {
            Authorizer authorizer =
                    authorizer(Rule.path("/x").access(row[0] + " == true")).build();
            assertThat(Stream.of(LISI, LISI.remembered(), ANONYMOUS)
                            .map(caller -> authorizer
                                    .decide("GET", "/x", caller, "10.1.2.3")
                                    .isGranted())
                            .toList())
                    .hasToString(row[1]);
        });
    }
}
