package dev.authz.core.rule.internal;

import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.authorizer;
import static dev.authz.core.Fixtures.engine;
import static dev.authz.core.Fixtures.ruleSet;
import static dev.authz.core.Fixtures.voting;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.Table;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.policy.internal.RuleCompiler;
import dev.authz.core.vote.Strategy;
import dev.authz.core.vote.Vote;
import dev.authz.core.web.Rule;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class MatchingEdgesTest {
    @TestFactory
    Stream<DynamicTest> patternsThatLookAlikeKeepTheirOwnRules() {
        return Table.of(
                """
                /{v:a|b}c | /{v:a|bc} | /a | rule 2
                /{v:a|b}c | /{v:a|bc} | /ac | rule 1
                /{v:a|bc} | /{v:a|b}c | /ac | rule 2
                /x*y*z | /x*z | /xz | rule 2
                /*a*b | /** | /b | rule 2
                /**/ | /** | /a/ | rule 1
                /**/ | /** | /a | rule 2
                /Aa | /BB | /BB | rule 2
                /Aa* | /BB* | /BBc | rule 2
                /ab*ba | /** | /aba | rule 2
                /ab*ba | /** | /abba | rule 1
                """,
                row -> assertThat(ruleSet(List.of(
                                        Rule.path(row[0]).access("permitAll"),
                                        Rule.path(row[1]).access("denyAll")))
                                .mayGovern("GET", row[2])
                                .get(0)
                                .getName())
                        .isEqualTo(row[3]));
    }

    @Test
    void aPatternThatSharesOnlyItsEndsWithThePathIsNoNearMiss() {
        assertThat(authorizer(Rule.path("/x*y*z").access("permitAll"))
                        .build()
                        .decide("GET", "/xz", LISI)
                        .explain())
                .startsWith("DENIED")
                .doesNotContain("Near miss");
    }

    @Test
    void theGoverningRuleIsNotItsOwnNearMiss() {
        assertThat(authorizer(Rule.path("/x").access("permitAll").strategy(Strategy.UNANIMOUS))
                        .voter(voting("Veto", () -> Vote.DENY))
                        .build()
                        .decide("GET", "/x", LISI)
                        .explain())
                .startsWith("DENIED")
                .doesNotContain("Near miss");
    }

    @Test
    void theFirstCharacterBeyondAsciiIsRefusedAsAControl() {
        assertThatThrownBy(() -> PathReader.STRICT.read("/a" + (char) 0x80))
                .isInstanceOf(AmbiguousPathException.class)
                .hasMessageContaining("a control character");
    }

    @Test
    void patternsLoadedEarlierCountTowardsTheLimit() {
        CompiledRule one =
                ruleSet(List.of(Rule.path("/a").access("denyAll"))).rules().get(0);
        List<CompiledRule> earlier = Collections.nCopies(99_999, one);
        Engine engine = engine(null);
        Faults faults = new Faults();
        RuleCompiler compiler = new RuleCompiler(engine, engine.environment(), PathReader.STRICT, faults);
        List<CompiledRule> full = compiler.compile(
                earlier, RuleDraft.of("fits", List.of(Rule.path("/b").access("denyAll"))));
        assertThat(faults.list()).isEmpty();
        assertThat(compiler.compile(
                                full,
                                RuleDraft.of("over", List.of(Rule.path("/c").access("denyAll"))))
                        .size())
                .isEqualTo(100_000);
        assertThat(faults.list())
                .extracting(Finding::message)
                .singleElement()
                .asString()
                .contains("limit of 100,000 patterns");
    }
}
