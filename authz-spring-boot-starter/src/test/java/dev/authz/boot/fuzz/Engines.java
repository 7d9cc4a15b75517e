package dev.authz.boot.fuzz;

import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.Surroundings;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.internal.Engine;
import dev.authz.core.internal.Faults;
import dev.authz.core.vote.internal.Counting;
import dev.authz.core.web.internal.PathReader;
import dev.authz.core.web.internal.RuleCompiler;
import dev.authz.core.web.internal.RuleDraft;
import dev.authz.core.web.internal.RuleSet;
import java.util.List;
import java.util.Map;

/** Makes an engine for each input, so that no input leaves anything behind for the next. */
final class Engines {
    private static final Surroundings SURROUNDINGS =
            new Surroundings(RoleHierarchy.of(), Beans.of(Map.of()), null, null, null);

    private Engines() {}

    static Engine fresh() {
        return new Engine(Counting.DEFAULTS, SURROUNDINGS, List.of(), null, attribute -> false);
    }

    /** Indexes those of the drafts that have no fault. */
    static RuleSet index(Engine engine, List<RuleDraft> drafts, Faults faults) {
        RuleCompiler compiler = new RuleCompiler(engine, SURROUNDINGS, PathReader.STRICT, faults);
        return new RuleSet(engine, compiler.compile(List.of(), drafts), null);
    }
}
