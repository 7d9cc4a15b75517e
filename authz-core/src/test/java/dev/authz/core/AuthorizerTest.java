package dev.authz.core;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.authorizer;
import static dev.authz.core.Fixtures.voting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.Strategy;
import dev.authz.core.vote.Vote;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuthorizerTest {

    @TestFactory
    Stream<DynamicTest> theStrategyAloneChangesWhoIsAdmitted() {
        Rule rule = Rule.path("/r/vote").access("hasAuthority('r1')").attributes("ROLE_r2", "IS_AUTHENTICATED_FULLY");
        return Table.of("""
AFFIRMATIVE | [zhangsan, lisi, wangwu]
CONSENSUS | [zhangsan, lisi]
UNANIMOUS | []
""", row -> {
            Strategy strategy = Strategy.valueOf(row[0]);
            for (Authorizer authorizer : List.of(
                    authorizer(rule).strategy(strategy).build(),
                    authorizer(rule.strategy(strategy))
                            .strategy(Strategy.UNANIMOUS)
                            .build())) {
                assertThat(Stream.of(
                                        Authentication.of("zhangsan", "r1"),
                                        LISI,
                                        Authentication.of("wangwu", "r3"),
                                        ANONYMOUS)
                                .filter(caller -> authorizer
                                        .decide("GET", "/r/vote", caller)
                                        .isGranted())
                                .map(Authentication::getName)
                                .toList())
                        .hasToString(row[1]);
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> theFirstMatchingRuleGoverns() {
        Authorizer authorizer = authorizer(
                        Rule.path(" /a ").method(" get ").access("denyAll").name("reading"),
                        Rule.path("/u/{name}", "/v/*/{name}").access("#name == principal.username"),
                        Rule.path("/a", "/中 文", "/Aa").access("permitAll"))
                .build();
        return Table.of(
                """
GET | /a | reading | false
HEAD | /%61 | reading | false
REPORT | /a | rule 3 | true
POST | /a/ | none | false
POST | /A | none | false
POST | /BB | none | false
GET | /%E4%B8%AD%20文 | rule 3 | true
GET | /u/lis%69 | rule 2 | true
GET | /v/wangwu/lisi | rule 2 | true
GET | /v/lisi/wangwu | rule 2 | false
""",
                row -> {
                    Decision decision = authorizer.decide(row[0], row[1], LISI);
                    assertThat(decision.getRequirement()
                                    .map(Requirement::getName)
                                    .orElse("none"))
                            .isEqualTo(row[2]);
                    assertThat(decision.isGranted()).hasToString(row[3]);
                });
    }

    @Test
    void anAmbiguousPathIsDeniedEvenWhereAllIsPermitted() {
        assertThat(authorizer(Rule.path("/**").access("permitAll"))
                        .rejectPublicInvocations(false)
                        .build()
                        .decide("GET", "/a//b", LISI)
                        .explain())
                .startsWith("DENIED")
                .endsWith("The path is ambiguous: it contains a double slash");
    }

    @Test
    void anUnknownAddressDeniesEvenUnderANegation() {
        assertThat(authorizer(Rule.path("/x").access("!hasIpAddress('::1')"))
                        .build()
                        .decide("GET", "/x", LISI)
                        .explain())
                .startsWith("DENIED")
                .contains("address is not known");
    }

    @Test
    void aNullCallerIsRefusedWithTheRemedy() {
        assertThatNullPointerException()
                .isThrownBy(() -> authorizer().build().decide("GET", "/", null))
                .withMessageContaining("Authentication.anonymous()");
    }

    @Test
    void changingTheBuilderLeavesABuiltAuthorizerAlone() {
        Authorizer.Builder builder = authorizer(Rule.path("/x").access("denyAll"));
        Authorizer built = builder.build();
        builder.voter(voting("Yes", () -> Vote.GRANT));
        assertThat(built.decide("GET", "/x", LISI).isGranted()).isFalse();
        assertThat(builder.build().decide("GET", "/x", LISI).isGranted()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/admin?x=1", "/admin#top", "/admin?"})
    void aPathThatStillHasItsQueryOrFragmentIsRefused(String raw) {
        Authorizer authorizer = Fixtures.authorizer(
                        Rule.path("/admin").access("denyAll"), Rule.path("/**").access("permitAll"))
                .build();
        assertThat(authorizer.decide("GET", raw, Fixtures.LISI).explain())
                .startsWith("DENIED")
                .contains("a ? or #");
        assertThat(authorizer
                        .decide("GET", raw.replace("?", "%3F").replace("#", "%23"), Fixtures.LISI)
                        .isGranted())
                .isTrue();
    }
}
