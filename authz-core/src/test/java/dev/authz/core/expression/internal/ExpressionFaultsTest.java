package dev.authz.core.expression.internal;

import static dev.authz.core.Fixtures.faultsOf;
import static dev.authz.core.Fixtures.ruleSet;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Table;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class ExpressionFaultsTest {
    private final Application application = new Application();

    @TestFactory
    Stream<DynamicTest> aFaultyRuleIsRefusedAtLoadWithItsRemedy() {
        return Table.of(
                """
hasRole('A' | does not parse
hasRole('A) | does not parse at character 9
permitAll permitAll | does not parse at character 11
permitAll and | does not parse
! | does not parse
true and ! | does not parse
! or true | does not parse
1 + | does not parse
true ? : false | does not parse
a & b | does not parse
hasRole(‘A’) | Character 9 is ‘ (U+2018), which is not part of the syntax. Type the plain character ' in
hasRole（'A') | Type the plain character ( in its place.
true\u00a0or true | Type a plain space.
true。 | Remove it.
hasAutority('a') | There is no function hasAutority. Did you mean hasAuthority?
check() | Call your own logic as @bean.method(...).
permitall | There is no name permitall. Did you mean permitAll?
requst.secure | Did you mean request?
hasRole(ADMIN) | Write text as 'ADMIN', a variable as #ADMIN
ROLE_ADMIN | It is an attribute
IS_AUTHENTICATED_FULLY | It is an attribute
hasRole | hasRole is a function.
hasRole('A', 'B') | hasRole takes 1 argument (for several, use hasAnyRole or hasAllRoles), not 2.
hasAuthority() | use hasAnyAuthority or hasAllAuthorities), not 0.
hasAllRoles() | takes at least 1 argument, not 0.
permitAll(1) | takes 0 arguments, not 1.
hasPermission(1) | takes 2 or 3 arguments, not 1.
hasAnyRole('A', ' ') | is given an empty name
hasIpAddress('localhost') | is not an IP address
'true' | gives a String and not true or false
#id | gives a String and not true or false
null | gives nothing
true and authentication.name | gives a String
!@account.level | gives a Integer
@account.touch() | gives nothing
#ib == '1' | There is no variable #ib in /{id}. Did you mean #id?
#customer == '1' | It has #id.
#check() | Only variables start with #.
#id = 'a' | may not assign
@account.level++ > 0 | may not assign
--@account.level > 0 | may not assign
@acount.active | There is no bean named acount. Did you mean account?
&account.active | may not use the factory &account
@account.own(1) | Account has no public method own. Did you mean owns?
@account.owns() | has no public method owns that takes 0 arguments.
@account.any() | has no public method any that takes 0 arguments.
@account.activ | Account has no property activ. Did you mean active?
@account['active'] | Account is not a map or a list.
@account.owns(nobody) | There is no name nobody.
@account.claims[#customer] == 1 | There is no variable #customer
@account.things.?[@nobody.x].empty | There is no bean named nobody.
{a: nobody}.empty | There is no name nobody.
authentication.nmae == 'a' | Did you mean name?
#root.nobody | There is no name nobody.
#id.lenght() > 1 | String has no public method lenght.
request.getHeadr('a') == 'b' | Did you mean getHeader?
returnObject == null | exists only in @PostAuthorize
""",
                row -> assertThat(application.problems(ExpressionUse.RULE, row[0]))
                        .singleElement()
                        .asString()
                        .contains(row[1]));
    }

    @TestFactory
    Stream<DynamicTest> aFaultyAnnotationIsRefusedAtLoad() {
        return Table.of(
                """
request.secure | exists only in the URL rules
hasIpAddress('::1') | exists only in URL rules
returnObject == null | exists only in @PostAuthorize
T(Nowhere).x | There is no type Nowhere.
new String(nobody).empty | There is no name nobody.
#id = 1 | may not assign
""",
                row -> assertThat(application.problems(ExpressionUse.BEFORE_CALL, row[0]))
                        .singleElement()
                        .asString()
                        .contains(row[1]));
    }

    @Test
    void allFaultsOfOneExpressionAreReported() {
        assertThat(application.problems(ExpressionUse.RULE, "hasRol('A') or @nobody.x or hasRole()"))
                .hasSize(3);
    }

    @TestFactory
    Stream<DynamicTest> whatTheApplicationLacksIsRefused() {
        return Table.of(
                """
/x | hasPermission(1, 'read') | needs a bean of type
/x | request.secure | of a servlet application
/x | #id == '1' | It declares none.
/{root} | #root.permitAll | #root has a meaning of its own
/{this} | #this.permitAll | #this has a meaning of its own
""",
                row -> assertThat(
                                faultsOf(() -> ruleSet(List.of(Rule.path(row[0]).access(row[1])))))
                        .singleElement()
                        .asString()
                        .contains(row[2]));
    }

    @Test
    void aVariableMustBeInEveryPatternOfItsRule() {
        assertThat(faultsOf(() -> ruleSet(List.of(Rule.path("/a/{id}", "/b").access("#id == '1'")))))
                .singleElement()
                .asString()
                .contains("#id in /b.");
    }

    @Test
    void anEmptyExpressionIsRefused() {
        assertThat(application.problems(ExpressionUse.RULE, " "))
                .singleElement()
                .asString()
                .contains("is empty");
    }
}
