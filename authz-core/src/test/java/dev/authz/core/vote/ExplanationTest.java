package dev.authz.core.vote;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.authorizer;
import static dev.authz.core.Fixtures.engine;
import static dev.authz.core.Fixtures.requestBy;
import static dev.authz.core.Fixtures.ruleSet;
import static dev.authz.core.Fixtures.voting;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Authorizer;
import dev.authz.core.Table;
import dev.authz.core.identity.Authentication;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExplanationTest {
    private static final Rule X = Rule.path("/x");

    private static Decision decide(Rule rule, Authentication caller) {
        return authorizer(rule).build().decide("GET", "/x", caller, "10.0.0.1");
    }

    @Test
    void aDenialNamesTheRuleTheTallyAndWhatTheCallerHolds() {
        assertThat(decide(X.access("hasAuthority('r1')"), LISI)).hasToString("""
DENIED GET /x for lisi: rule 1, /x (rules:1), affirmative, 0 for and 1 against
  WebExpressionVoter denied: hasAuthority('r1') is false; lisi holds ROLE_r2
  Abstained: RoleVoter, AuthenticatedVoter""");
    }

    @Test
    void aGrantSaysWhoWasNotAsked() {
        assertThat(decide(X.attributes("ROLE_R2", "ROLE_r2").name("staff"), LISI)
                        .explain())
                .isEqualTo("""
GRANTED GET /x for lisi: rule 1 "staff", /x (rules:1), affirmative, 1 for and 0 against
  RoleVoter granted: has ROLE_R2 or ROLE_r2
  Abstained: WebExpressionVoter
  Not asked: AuthenticatedVoter""");
    }

    @Test
    void aUnanimousDecisionIsToldAttributeByAttribute() {
        Decision decision =
                decide(X.access("authenticated").attributes("ROLE_a", "ROLE_b").strategy(Strategy.UNANIMOUS), LISI);
        assertThat(decision.explain()).isEqualTo("""
DENIED GET /x for lisi: rule 1, /x (rules:1), unanimous, 1 for and 1 against
  WebExpressionVoter granted: authenticated is true
  RoleVoter denied: needs ROLE_a; lisi holds ROLE_r2
  Abstained: AuthenticatedVoter""");
        assertThat(decision.getVotes())
                .extracting(Ballot::vote)
                .containsExactly(
                        Vote.GRANT, Vote.ABSTAIN, Vote.ABSTAIN, Vote.ABSTAIN, Vote.DENY, null, null, null, null);
        assertThat(decision.getVotes().get(4))
                .isEqualTo(new Ballot("RoleVoter", List.of(ConfigAttribute.of("ROLE_a")), Vote.DENY, "needs ROLE_a"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theSettingThatDecidedIsNamed(boolean allow) {
        Authorizer authorizer = authorizer(
                        Rule.path("/tie").access("denyAll").attributes("ROLE_r2"), X.attributes("Own"))
                .voter(voting("Own", () -> Vote.ABSTAIN))
                .strategy(Strategy.CONSENSUS)
                .allowIfTied(allow)
                .allowIfAllAbstain(!allow)
                .rejectPublicInvocations(allow)
                .build();
        assertThat(authorizer.decide("GET", "/tie", LISI).explain())
                .endsWith("The votes are tied, and allow-if-tied is " + allow);
        assertThat(authorizer.decide("GET", "/x", LISI).explain())
                .endsWith("All voters abstained, and allow-if-all-abstain is " + !allow);
        assertThat(authorizer.decide("GET", "/", LISI).explain())
                .isEqualTo((allow ? "DENIED" : "GRANTED")
                        + " GET / for lisi: no rule\n  No rule matches, and reject-public-invocations is " + allow);
    }

    @TestFactory
    Stream<DynamicTest> thePartOfAnExpressionThatFailedIsNamed() {
        return Table.of(
                """
authenticated and hasRole("a") and denyAll | hasRole('a')
hasAllRoles('r2', 'b') | hasRole('b')
isAnonymous() || (rememberMe && true) | anonymous or (rememberMe and permitAll)
not hasAnyRole('r2','it''s') | !hasAnyRole('r2', 'it''s')
hasIpAddress('::1') | hasIpAddress('::1')
permitAll and principal.username=='x' | (principal.username == 'x')
""",
                row -> assertThat(
                                decide(X.access(row[0]), LISI).getVotes().get(0).reason())
                        .isEqualTo(row[1] + " is false"));
    }

    @Test
    void theCallerIsDescribedBriefly() {
        Rule rule = X.attributes("IS_AUTHENTICATED_FULLY");
        List<String> many = IntStream.rangeClosed(1, 23).mapToObj(i -> "a" + i).toList();
        assertThat(decide(rule, ANONYMOUS).explain())
                .contains("needs a fully signed-in caller; anonymous holds ROLE_ANONYMOUS\n");
        assertThat(decide(rule, Authentication.of("lisi").remembered()).explain())
                .contains("lisi holds no authority, and is only remembered\n");
        assertThat(decide(X.access("denyAll"), LISI.withAuthorities(many)).explain())
                .contains("a19, a20 and 3 more\n");
        assertThat(decide(X.access("denyAll"), LISI.withAuthorities(many.subList(0, 20)))
                        .explain())
                .contains("a19, a20\n");
    }

    @Test
    void nothingIsEvaluatedASecondTime() {
        AtomicInteger calls = new AtomicInteger();
        Decision decision = authorizer(
                        X.access("@calls.incrementAndGet() < 0"),
                        Rule.path("/**").access("@calls.incrementAndGet() > 0"))
                .bean("calls", calls)
                .voter(voting("Own", () -> {
                    calls.incrementAndGet();
                    return Vote.DENY;
                }))
                .build()
                .decide("GET", "/x", LISI);
        assertThat(decision.explain()).isEqualTo(decision.explain()).contains("Own denied; lisi holds");
        assertThat(decision.getVotes()).hasSize(4);
        assertThat(calls).hasValue(2);
    }

    @Test
    void textFromCallersCannotForgeALine() {
        String forged = "a\r\nGRANTED\033[2J" + (char) 0x202e + (char) 0x2028;
        String explanation = decide(X.access("denyAll").name(forged), Authentication.of(forged, forged))
                .explain();
        assertThat(explanation)
                .hasLineCount(3)
                .contains("a\\u000d\\u000aGRANTED\\u001b[2J\\u202e\\u2028")
                .doesNotContain("\033", "\r");
        assertThat(authorizer().build().decide(forged, "/" + forged, LISI).explain())
                .hasLineCount(2);
    }

    @Test
    void aDecisionCarriesItsRuleStrategyAndVersion() {
        Invocation request = requestBy(LISI);
        RuleSet rules = ruleSet(List.of(X.access("permitAll")), "v7");
        Decision decision =
                engine(null).decide(request, rules.mayGovern("GET", "/x").get(0));
        assertThat(decision.getInvocation()).isSameAs(request);
        assertThat(decision.getRequirement().flatMap(Requirement::getPlace)).contains("rules:1");
        assertThat(decision.getStrategy()).contains(Strategy.AFFIRMATIVE);
        assertThat(decision.explain()).contains("0 against, rules version v7\n");
        Decision unmatched =
                Decision.denied(request, rules.mayGovern("GET", "/y").get(0), "no");
        assertThat(unmatched.getRulesVersion()).contains("v7");
        assertThat(unmatched.getRequirement()).isEmpty();
        assertThat(unmatched.getStrategy()).isEmpty();
        assertThat(unmatched.getVotes()).isEmpty();
    }

    @Test
    void onlyTheDenialOfAUrlHasATraceOfOneFrame() {
        Requirement any = Requirement.of("any");
        assertThat(new AccessDeniedException("no", Decision.denied(requestBy(LISI), any, "no")).getStackTrace())
                .hasSize(1);
        assertThat(new AccessDeniedException("no", Decision.denied(requestBy(() -> LISI), any, "no")).getStackTrace())
                .hasSizeGreaterThan(1);
        assertThat(new AccessDeniedException("no").getStackTrace()).hasSizeGreaterThan(1);
    }
}
