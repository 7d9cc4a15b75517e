package dev.authz.boot.fuzz;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.policy.internal.RuleCompiler;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleSet;
import java.util.List;
import java.util.Map;

/** Makes an engine for each input, so that no input leaves anything behind for the next. */
final class Engines {
    private static final ExpressionEnvironment ENVIRONMENT =
            new ExpressionEnvironment(RoleHierarchy.of(), Beans.of(Map.of()), null, null, null);

    private Engines() {}

    static Engine fresh() {
        return new Engine(VotingSettings.DEFAULTS, ENVIRONMENT, List.of(), null, attribute -> false);
    }

    /** Indexes those of the drafts that have no fault. */
    static RuleSet index(Engine engine, List<RuleDraft> drafts, Faults faults) {
        RuleCompiler compiler = new RuleCompiler(engine, ENVIRONMENT, PathReader.STRICT, faults);
        return new RuleSet(engine, compiler.compile(List.of(), drafts), null);
    }
}
