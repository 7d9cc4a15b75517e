package dev.authz.core.engine.internal;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.LISI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Fixtures;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.SecurityMetadataSource;
import dev.authz.core.vote.Vote;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MissingFactorsTest {
    private static final Authentication STRONG = LISI.withAuthorities(List.of("ROLE_r2", "factor"));
    private static final Engine ENGINE = new Engine(
            VotingSettings.DEFAULTS,
            Fixtures.engine(null).environment(),
            List.of(),
            null,
            attribute -> attribute.getAttribute().startsWith("RUN_AS"),
            invocation -> invocation.getCaller().holdsDirectly("factor") ? null : "a factor is missing");

    private record Call(Authentication getCaller) implements Engine.Repeatable {
        @Override
        public Invocation anonymously() {
            return new Call(ANONYMOUS);
        }

        @Override
        public String describe() {
            return "a call";
        }
    }

    private static Requirement rule(String access) {
        return Fixtures.ruleSet(List.of(Rule.path("/x").access(access)))
                .entries()
                .get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            permitAll                     | true  | true  | true  | TRUE
            hasRole('r2')                 | false | false | true  | UNKNOWN
            hasRole('r2') or anonymous    | true  | true  | true  | TRUE
            hasRole('other')              | false | false | false | FALSE
            authentication.name == 'lisi' | false | false | true  | UNKNOWN
            authentication.name != 'x'    | true  | true  | true  | UNKNOWN
            """)
    void aSignInThatFallsShortGetsWhatAnAnonymousCallerWould(
            String access, boolean anonymous, boolean weak, boolean strong, Truth foreseen) {
        assertThat(Stream.of(ANONYMOUS, LISI, STRONG)
                        .map(caller ->
                                ENGINE.decide(new Call(caller), rule(access)).isGranted()))
                .containsExactly(anonymous, weak, strong);
        assertThat(ENGINE.foresee(rule(access), STRONG)).isEqualTo(foreseen);
    }

    @Test
    void aCopyKeepsOrDropsWhatItShould() {
        AccessDecisionVoter voter = Fixtures.voting("OWN", () -> Vote.GRANT);
        AccessDecisionManager manager = (invocation, requirement) -> Decision.granted(invocation, requirement, "own");
        Engine own = Fixtures.engine(manager, voter);
        RoleHierarchy hierarchy = RoleHierarchy.of("A > B");
        assertThat(own.with(VotingSettings.DEFAULTS, hierarchy))
                .returns(true, Engine::hasOwnManager)
                .returns(List.of(voter), Engine::ownVoters)
                .returns(hierarchy, engine -> engine.environment().hierarchy());
        assertThat(own.plain())
                .returns(false, Engine::hasOwnManager)
                .returns(List.of(), Engine::ownVoters)
                .returns(false, Engine::checksSignIn);
        assertThat(ENGINE.with(VotingSettings.DEFAULTS, hierarchy))
                .returns(false, Engine::hasOwnManager)
                .returns(true, Engine::checksSignIn);
        Requirement raising = Requirement.of("raising", "ROLE_A", "RUN_AS_B");
        assertThat(Stream.of(ENGINE, ENGINE.plain()).map(engine -> engine.involvesPipeline(raising)))
                .containsExactly(true, false);
        assertThat(raising.getAttributes().stream().map(ENGINE::isForPipeline)).containsExactly(false, true);
    }

    @Test
    void itNamesWhatIsMissingAndWhatIsPlainlyDenied() {
        assertThat(ENGINE.missing(rule("hasRole('r2') and hasRole('A') and !hasRole('B')"), LISI))
                .containsExactly("ROLE_A");
        assertThat(ENGINE.missing(Requirement.of("roles", "ROLE_r2", "ROLE_A"), LISI))
                .containsExactly("ROLE_A");
        assertThat(Stream.of(
                                rule("denyAll"),
                                rule("permitAll"),
                                Requirement.of("role", "ROLE_A"),
                                Requirement.of("none"))
                        .map(each -> Engine.isDenyAll(each.getAttributes())))
                .containsExactly(true, false, false, false);
        SecurityMetadataSource<Call> source = call ->
                Optional.of(rule("permitAll")).filter(any -> call.getCaller().isAuthenticated());
        assertThat(Stream.of(LISI, ANONYMOUS)
                        .map(caller -> ENGINE.decide(new Call(caller), Engine.requirementsFrom(source))
                                .isGranted()))
                .containsExactly(true, false);
    }
}
