package dev.authz.core.vote;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.requestBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.authz.core.Table;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.expression.internal.evaluation.ExpressionAttribute;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.web.WebExpressionVoter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VotersTest {
    private static Vote vote(AccessDecisionVoter voter, Authentication caller, String attributes) {
        Invocation someoneElses = requestBy(Authentication.of("other"));
        return voter.vote(
                caller,
                someoneElses,
                Requirement.of("rule", attributes.split(" ", -1)).getAttributes());
    }

    @TestFactory
    Stream<DynamicTest> theRoleVoterGrantsOnAnyRoleHeld() {
        return Table.of(
                """
ROLE_r2 | GRANT
ROLE_lower | GRANT
ROLE_x OTHER ROLE_r2 | GRANT
ROLE_x OTHER | DENY
ROLE_R2 | DENY
r2 | ABSTAIN
""",
                row -> assertThat(vote(new RoleVoter(RoleHierarchy.of("r2 > lower")), LISI, row[0]))
                        .hasToString(row[1]));
    }

    @Test
    void anEmptyPrefixDoesNotClaimOtherBuiltInAttributes() {
        RoleVoter voter = new RoleVoter(RoleHierarchy.of("", List.of()));
        assertThat(vote(voter, LISI, "IS_AUTHENTICATED_FULLY RUN_AS_X")).isEqualTo(Vote.ABSTAIN);
        assertThat(voter.supports(new ExpressionAttribute(Expression.PERMIT_ALL, Bindings.NONE)))
                .isFalse();
        assertThat(voter.supports(ConfigAttribute.of("ADMIN"))).isTrue();
    }

    @TestFactory
    Stream<DynamicTest> theAuthenticatedVoterAdmitsStrongerSignIns() {
        return Table.of(
                """
IS_AUTHENTICATED_FULLY | [GRANT, DENY, DENY]
IS_AUTHENTICATED_REMEMBERED OTHER | [GRANT, GRANT, DENY]
IS_AUTHENTICATED_ANONYMOUSLY | [GRANT, GRANT, GRANT]
IS_AUTHENTICATED_REMEMBERED IS_AUTHENTICATED_FULLY | [GRANT, GRANT, DENY]
IS_AUTHENTICATED_FULLY IS_AUTHENTICATED_REMEMBERED | [GRANT, GRANT, DENY]
ROLE_r2 | [ABSTAIN, ABSTAIN, ABSTAIN]
""",
                row -> assertThat(Stream.of(LISI, LISI.remembered(), ANONYMOUS)
                                .map(caller -> vote(new AuthenticatedVoter(), caller, row[0]))
                                .toList())
                        .hasToString(row[1]));
    }

    @Test
    void theExpressionVoterVotesOnTheFirstExpression() {
        ConfigAttribute plain = ConfigAttribute.of("permitAll");
        ConfigAttribute yes = new ExpressionAttribute(Expression.PERMIT_ALL, Bindings.NONE);
        ConfigAttribute no = new ExpressionAttribute(Expression.DENY_ALL, Bindings.NONE);
        WebExpressionVoter voter = new WebExpressionVoter();
        assertThat(Stream.of(List.of(plain, yes, no), List.of(no, yes), List.of(plain))
                        .map(shown -> voter.vote(LISI, requestBy(LISI), shown)))
                .containsExactly(Vote.GRANT, Vote.DENY, Vote.ABSTAIN);
        assertThat(Stream.of(plain, yes).filter(voter::supports)).containsExactly(yes);
    }

    @ParameterizedTest
    @EnumSource
    void aManagerSupportsWhatItsVotersSupport(Strategy strategy) {
        AccessDecisionVoter claimsNothing = (caller, invocation, shown) -> Vote.ABSTAIN;
        AccessDecisionManager manager =
                VotingSettings.DEFAULTS.manager(strategy, List.of(claimsNothing, new AuthenticatedVoter()));
        assertThat(Stream.of("IS_AUTHENTICATED_FULLY", "IS_AUTHENTICATED_SOMEHOW")
                        .map(ConfigAttribute::of)
                        .map(manager::supports))
                .containsExactly(true, false);
    }

    @ParameterizedTest
    @EnumSource
    void aManagerNeedsAVoter(Strategy strategy) {
        assertThatIllegalArgumentException().isThrownBy(() -> VotingSettings.DEFAULTS.manager(strategy, List.of()));
    }

    @Test
    void aLambdaIsNamedAfterItsClass() {
        AccessDecisionVoter voter = (caller, invocation, shown) -> Vote.ABSTAIN;
        assertThat(voter.getName()).isEqualTo("VotersTest (lambda)");
    }
}
