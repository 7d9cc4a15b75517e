package dev.authz.core.compare.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Fixtures;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.compare.Comparison;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.policy.internal.PolicyLoader;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Strategy;
import dev.authz.core.vote.Vote;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the engines on the two sides add to a comparison. */
class ComparerTest {
    private static final ExpressionEnvironment WORLD = Fixtures.engine(null).environment();
    private static final AccessDecisionVoter VOTER = Fixtures.voting("OWN", () -> Vote.ABSTAIN);

    private static Engine engine(VotingSettings voting, AccessDecisionManager manager, AccessDecisionVoter... voters) {
        return new Engine(
                voting,
                WORLD,
                List.of(voters),
                manager,
                attribute -> attribute.getAttribute().startsWith("RUN_AS"));
    }

    private static Policy policy(Engine engine, String attributes) {
        PolicyLoader loader = new PolicyLoader(engine, PathReader.STRICT, false);
        Faults faults = new Faults();
        List<RuleDraft> drafts = RuleDraft.of("rules", List.of(Rule.path("/a").attributes(attributes.split(" ", -1))));
        Policy policy =
                loader.load(loader.compile(List.of(), drafts, WORLD.beans(), faults), null, Policy::findings, faults);
        faults.throwIfAny();
        return policy;
    }

    private static Comparison compare(Engine before, String was, Engine after, String is) {
        return Comparer.compare(policy(before, was), policy(after, is), Set.of());
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            false, ROLE_A RUN_AS_B, RUN_AS_B ROLE_A,   equivalent, ''
            false, ROLE_A RUN_AS_B, ROLE_A RUN_AS_C,   unknown,    Run-as or another step
            false, ROLE_A,          ROLE_A RUN_AS_C,   unknown,    Run-as or another step
            false, ROLE_A,          ROLE_A ROLE_B RUN_AS_C, unknown, Run-as or another step
            false, ROLE_A ROLE_B,   ROLE_A,            narrower,   ''
            true,  ROLE_A ROLE_B,   ROLE_A,            unknown,    A voter of the application's
            true,  ROLE_A,          ROLE_A,            equivalent, ''
            """)
    void stepsAndVotersLeaveDoubts(boolean voter, String was, String is, String verdict, String doubt) {
        Engine engine = voter ? engine(VotingSettings.DEFAULTS, null, VOTER) : engine(VotingSettings.DEFAULTS, null);
        Comparison comparison = compare(engine, was, engine, is);
        assertThat(comparison.verdict()).hasToString(verdict);
        assertThat(String.join("\n", comparison.doubts())).matches(doubt.isEmpty() ? "" : doubt + ".*");
    }

    @Test
    void theSameRulesDifferUnderOtherSettingsVotersOrManagers() {
        AccessDecisionManager manager = (invocation, requirement) -> Decision.granted(invocation, requirement, "own");
        Engine plain = engine(VotingSettings.DEFAULTS, null);
        List<Engine> others = List.of(
                engine(VotingSettings.DEFAULTS, null),
                engine(new VotingSettings(Strategy.UNANIMOUS, false, true, true), null),
                engine(new VotingSettings(Strategy.AFFIRMATIVE, false, true, false), null),
                plain.with(VotingSettings.DEFAULTS, RoleHierarchy.of("C > A")),
                engine(VotingSettings.DEFAULTS, null, VOTER),
                engine(VotingSettings.DEFAULTS, manager));
        String roles = "ROLE_A ROLE_B";
        assertThat(others)
                .map(other -> compare(plain, roles, other, roles).verdict().toString())
                .containsExactly("equivalent", "narrower", "wider", "wider", "unknown", "unknown");
        assertThat(others)
                .map(other -> compare(other, roles, plain, roles).verdict().toString())
                .containsExactly("equivalent", "wider", "narrower", "narrower", "narrower", "unknown");
    }
}
