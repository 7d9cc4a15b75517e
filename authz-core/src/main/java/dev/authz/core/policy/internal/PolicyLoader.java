package dev.authz.core.policy.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.lint.internal.RuleAnalysis;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes a policy from rules, wherever they come from.
 *
 * @param lintFails whether an error of the analysis is a fault
 */
public record PolicyLoader(Engine engine, PathReader paths, boolean lintFails, boolean optionalSlash) {
    public PolicyLoader(Engine engine, PathReader paths, boolean lintFails) {
        this(engine, paths, lintFails, false);
    }

    /** Returns the rules before, followed by those of the drafts that have no fault and call only these beans. */
    public List<CompiledRule> compile(List<CompiledRule> before, List<RuleDraft> drafts, Beans beans, Faults faults) {
        return new RuleCompiler(engine, engine.environment().withBeans(beans), paths, faults).compile(before, drafts);
    }

    /**
     * Indexes and analyses rules.
     *
     * @param review is shown what the rules alone give, and returns all the findings
     */
    public Policy load(
            List<CompiledRule> compiled,
            @Nullable String version,
            Function<Policy, List<Finding>> review,
            Faults faults) {
        RuleSet rules = new RuleSet(engine, compiled, version);
        Policy alone = new Policy(engine, rules, RuleAnalysis.of(rules, engine), optionalSlash);
        List<Finding> findings = review.apply(alone);
        if (lintFails) {
            faults.addErrors(findings);
        }
        return new Policy(engine, rules, List.copyOf(findings), optionalSlash);
    }
}
