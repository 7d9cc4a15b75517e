package dev.authz.core.engine.internal;

import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.engine;
import static dev.authz.core.Fixtures.ruleSet;
import static dev.authz.core.Fixtures.voting;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Table;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Strategy;
import dev.authz.core.vote.Vote;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class ForesightTest {
    private static final Rule X = Rule.path("/x");

    private static Truth foresee(Engine engine, Rule rule) {
        return engine.foresee(ruleSet(List.of(rule)).mayGovern("GET", "/x").get(0), LISI);
    }

    @TestFactory
    Stream<DynamicTest> anExpressionIsSettledAsFarAsTheCallerSettlesIt() {
        return Table.of(
                """
hasRole('r2') | TRUE
anonymous | FALSE
!denyAll | TRUE
hasIpAddress('::1') | UNKNOWN
!hasIpAddress('::1') | UNKNOWN
principal.username == 'lisi' | UNKNOWN
authenticated or hasIpAddress('::1') | TRUE
anonymous or hasIpAddress('::1') | UNKNOWN
authenticated and hasIpAddress('::1') | UNKNOWN
hasIpAddress('::1') and anonymous | FALSE
""", row -> assertThat(foresee(engine(null), X.access(row[0]))).hasToString(row[1]));
    }

    @TestFactory
    Stream<DynamicTest> theStrategyWeighsAnUnknownVote() {
        return Table.of(
                """
AFFIRMATIVE | ROLE_r2 | TRUE
AFFIRMATIVE | ROLE_x | UNKNOWN
CONSENSUS | ROLE_r2 | TRUE
UNANIMOUS | ROLE_r2 | UNKNOWN
UNANIMOUS | ROLE_x | FALSE
""",
                row -> assertThat(foresee(
                                engine(null),
                                X.access("hasIpAddress('::1')")
                                        .attributes(row[1])
                                        .strategy(Strategy.valueOf(row[0]))))
                        .hasToString(row[2]));
    }

    @Test
    void anApplicationsVoterMattersOnlyWhereItClaimsAnAttribute() {
        Engine engine = engine(null, voting("ROLE_own", () -> Vote.DENY));
        assertThat(foresee(engine, X.attributes("ROLE_own"))).isEqualTo(Truth.UNKNOWN);
        assertThat(foresee(engine, X.attributes("ROLE_r2").strategy(Strategy.UNANIMOUS)))
                .isEqualTo(Truth.TRUE);
    }

    @Test
    void anApplicationsManagerMattersUnlessTheRuleHasAStrategy() {
        Engine engine = engine((invocation, requirement) -> Decision.denied(invocation, requirement, "no"));
        assertThat(foresee(engine, X.access("permitAll"))).isEqualTo(Truth.UNKNOWN);
        assertThat(foresee(engine, X.access("permitAll").strategy(Strategy.CONSENSUS)))
                .isEqualTo(Truth.TRUE);
    }
}
