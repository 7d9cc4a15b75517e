package dev.authz.core.vote;

import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.engine;
import static dev.authz.core.Fixtures.requestBy;
import static dev.authz.core.Fixtures.ruleSet;
import static dev.authz.core.Fixtures.voting;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Table;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class LazyIdentityTest {
    private static boolean identifies(Rule rule, AccessDecisionVoter... voters) {
        AtomicInteger asked = new AtomicInteger();
        Invocation invocation = requestBy(() -> {
            asked.incrementAndGet();
            return LISI;
        });
        engine(null, voters)
                .decide(
                        invocation,
                        ruleSet(List.of(rule)).mayGovern("GET", "/x").get(0));
        return asked.get() > 0;
    }

    @TestFactory
    Stream<DynamicTest> anExpressionIdentifiesTheCallerOnlyWhenItReadsThem() {
        return Table.of(
                """
permitAll | false
denyAll | false
permitAll or authenticated | false
denyAll and hasRole('A') | false
1 < 2 | false
authenticated | true
principal != null | true
""",
                row -> assertThat(identifies(Rule.path("/x").access(row[0]))).hasToString(row[1]));
    }

    @TestFactory
    Stream<DynamicTest> anAttributeIdentifiesTheCallerOnlyWhenItNeedsThem() {
        return Table.of(
                """
IS_AUTHENTICATED_ANONYMOUSLY | false
IS_AUTHENTICATED_FULLY | true
ROLE_A | true
""",
                row -> assertThat(identifies(Rule.path("/x").attributes(row[0])))
                        .hasToString(row[1]));
    }

    @Test
    void anApplicationsVoterNeedsTheCallerOnlyIfItsTurnComes() {
        AccessDecisionVoter own = voting("Own", () -> Vote.ABSTAIN);
        assertThat(identifies(Rule.path("/x").access("permitAll"), own)).isFalse();
        assertThat(identifies(Rule.path("/x").access("denyAll"), own)).isTrue();
    }
}
