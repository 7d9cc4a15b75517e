package dev.authz.core.lint.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.Text;
import dev.authz.core.text.internal.WorkBudget;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** All that can be found from the rules alone. */
public final class RuleAnalysis {
    private RuleAnalysis() {}

    public static List<Finding> of(RuleSet rules, Engine engine) {
        List<Finding> findings = new ArrayList<>();
        WorkBudget budget = new WorkBudget(rules.entries().size());
        DeadPatterns dead = new DeadPatterns(rules, engine.voting().strategy(), budget);
        Map<List<Object>, Boolean> unmeetable = new HashMap<>();
        int previousRule = 0;
        for (RuleEntry entry : rules.entries()) {
            CompiledRule rule = entry.rule();
            if (rule.number() != previousRule) {
                findings.addAll(dead.check(rules.entries()
                        .subList(
                                entry.position(),
                                entry.position() + rule.patterns().size())));
            }
            joinedStars(entry).ifPresent(findings::add);
            if (!Normalizer.isNormalized(entry.pattern().text(), Normalizer.Form.NFC)) {
                findings.add(entry.finding(
                        Finding.Severity.WARNING,
                        "This is in decomposed Unicode, as macOS pastes file names, so it never matches the composed form that browsers send. Write "
                                + Text.clipped(
                                        Normalizer.normalize(entry.pattern().text(), Normalizer.Form.NFC))
                                + ", or list both."));
            }
            if (rule.number() != previousRule
                    && unmeetable.computeIfAbsent(
                            List.of(rule.attributes(), entry.getStrategy()),
                            unused -> Satisfiability.isUnmeetable(entry, engine))) {
                Located access = rule.draft().access();
                findings.add(new Finding(
                        Finding.Severity.WARNING,
                        (access != null ? access : rule.draft().attributes().get(0)).place(),
                        (access != null ? "access: " : "attributes: ") + rule.requirementText(),
                        Satisfiability.MESSAGE));
            }
            if (rule.number() != previousRule && rule.expression() != null) {
                Located access = Objects.requireNonNull(rule.draft().access());
                rule.expression()
                        .warnings()
                        .forEach(message -> findings.add(new Finding(
                                Finding.Severity.WARNING, access.place(), "access: " + access.text(), message)));
            }
            previousRule = rule.number();
        }
        return findings;
    }

    private static Optional<Finding> joinedStars(RuleEntry entry) {
        String text = entry.pattern().text();
        if (!text.contains("**")) {
            return Optional.empty();
        }
        return PatternParser.splitOutsideBraces(text, '/').stream()
                .filter(segment -> !segment.equals("**")
                        && segment.replaceAll("\\{.*\\}", "{}").contains("**"))
                .findFirst()
                .map(
                        segment -> entry.finding(
                                Finding.Severity.WARNING,
                                "Joined to text, ** is only a *, so " + Text.clipped(segment)
                                        + " does not reach sub-paths. To reach them, give ** a segment of its own, as in /files/** or /**/*.js; otherwise write *."));
    }
}
