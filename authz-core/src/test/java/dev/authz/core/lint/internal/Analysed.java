package dev.authz.core.lint.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.policy.internal.RuleCompiler;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.web.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Compiles rules written as "METHODS pattern requirement", where * stands for all methods. */
final class Analysed {
    private static final ExpressionEnvironment ENVIRONMENT =
            new ExpressionEnvironment(RoleHierarchy.of("ADMIN > STAFF"), Beans.of(Map.of()), null, null, null);
    static final Engine ENGINE = new Engine(
            VotingSettings.DEFAULTS,
            ENVIRONMENT,
            List.of(),
            null,
            attribute -> attribute.getAttribute().startsWith("RUN_AS_"));

    private Analysed() {}

    static Rule rule(String line) {
        String[] words = line.strip().split(" ", 3);
        Rule rule = Rule.path(words[1]).access(words[2]);
        String[] methods = words[0].split(",", -1);
        return words[0].equals("*") ? rule : rule.method(methods[0], Arrays.copyOfRange(methods, 1, methods.length));
    }

    static RuleSet compile(List<Rule> rules) {
        Faults faults = new Faults();
        List<CompiledRule> compiled = new RuleCompiler(ENGINE, ENVIRONMENT, PathReader.STRICT, faults)
                .compile(List.of(), RuleDraft.of("rules", rules));
        faults.throwIfAny();
        return new RuleSet(ENGINE, compiled, null);
    }

    static RuleSet compile(String... lines) {
        return compile(Arrays.stream(lines).map(Analysed::rule).toList());
    }

    static List<Finding> findings(String... lines) {
        return RuleAnalysis.of(compile(lines), ENGINE);
    }
}
