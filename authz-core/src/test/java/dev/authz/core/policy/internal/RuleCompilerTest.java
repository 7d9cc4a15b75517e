package dev.authz.core.policy.internal;

import static dev.authz.core.Fixtures.engine;
import static dev.authz.core.Fixtures.faultsOf;
import static dev.authz.core.Fixtures.ruleSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.authz.core.Table;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.vote.Strategy;
import dev.authz.core.web.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class RuleCompilerTest {
    private static final Rule X = Rule.path("/x");

    @Test
    void everyFaultIsReportedAtOnceWithItsPlace() {
        assertThatThrownBy(() -> ruleSet(List.of(
                        X.access("hasAutority('r1')"),
                        X.access("permitAll"),
                        Rule.path("x").method("PSOT", "EVERYTHING"),
                        Rule.path().access("hasAutority('r1')"))))
                .hasMessageContainingAll(
                        "7 problems in the authz rules:",
                        "rules:1  access: hasAutority('r1')\n      There is no function hasAutority. Did you mean hasAuthority?",
                        "rules:3  rule 3\n      The rule requires nothing.",
                        "rules:3  path: x",
                        "There is no HTTP method PSOT. Did you mean POST?",
                        "There is no HTTP method EVERYTHING. Name one such as",
                        "rules:4  rule 4\n      The rule has no path.",
                        "rules:4  access:");
    }

    @TestFactory
    Stream<DynamicTest> anAttributeThatNoVoterSupportsIsRefused() {
        return Table.of(
                """
ADMIN | For a role, write ROLE_ADMIN;
role_ADMIN | For a role, write ROLE_ADMIN;
ROLE_ | This is not one attribute
ROLE_A,ROLE_B | This is not one attribute
IS_AUTHENTICATED_FULY | Did you mean IS_AUTHENTICATED_FULLY?
hasRole('A') | An expression belongs in
permitAll | An expression belongs in
""",
                row -> assertThat(faultsOf(() -> ruleSet(List.of(X.attributes(row[0])))))
                        .singleElement()
                        .asString()
                        .contains(row[1]));
    }

    @Test
    void laterRulesAreNumberedOnAndFaultyOnesLeftOut() {
        Engine engine = engine(null);
        Faults faults = new Faults();
        RuleCompiler compiler = new RuleCompiler(engine, engine.environment(), PathReader.STRICT, faults);
        List<CompiledRule> first = compiler.compile(
                List.of(), RuleDraft.of("a", List.of(X.access("hasRole('A') and !hasAuthority('b')"))));
        List<RuleDraft> more =
                new ArrayList<>(RuleDraft.of("b", List.of(X, X.attributes("ROLE_C", "IS_AUTHENTICATED_FULLY"))));
        more.add(new RuleDraft("b:3", List.of(), List.of(), null, List.of(), null, null, true, null, null));
        assertThat(compiler.compile(first, more))
                .extracting(CompiledRule::label, CompiledRule::requirementText)
                .containsExactly(
                        tuple("rule 1", "hasRole('A') and !hasAuthority('b')"),
                        tuple("rule 3", "ROLE_C, IS_AUTHENTICATED_FULLY"));
        assertThat(faults.list()).extracting(Finding::place).containsExactly("b:1");
        assertThat(engine.namedAuthorities()).containsExactly("ROLE_A", "ROLE_C", "b");
    }

    @Test
    void rulesThatRequireTheSameHaveEqualKeys() {
        Rule rule = X.access("isAuthenticated()").attributes("ROLE_A", "ROLE_B");
        List<List<Object>> keys = ruleSet(List.of(
                        rule,
                        X.access("(authenticated)")
                                .attributes("ROLE_B", "ROLE_A")
                                .strategy(Strategy.AFFIRMATIVE),
                        rule.strategy(Strategy.UNANIMOUS),
                        rule.access("anonymous"),
                        rule.attributes("ROLE_A")))
                .rules()
                .stream()
                .map(compiled -> compiled.requirementKey(Strategy.AFFIRMATIVE))
                .toList();
        assertThat(keys.get(0)).isEqualTo(keys.get(1));
        assertThat(keys.subList(1, 5)).doesNotHaveDuplicates();
    }
}
