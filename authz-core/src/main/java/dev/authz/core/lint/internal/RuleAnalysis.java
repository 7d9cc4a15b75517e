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
            boolean firstOfRule = rule.number() != previousRule;
            previousRule = rule.number();
            if (firstOfRule) {
                int end = entry.position() + rule.patterns().size();
                findings.addAll(dead.check(rules.entries().subList(entry.position(), end)));
            }
            checkSpelling(entry, findings);
            if (firstOfRule) {
                List<Object> key = List.of(rule.attributes(), entry.getStrategy());
                checkRequirement(
                        rule,
                        unmeetable.computeIfAbsent(key, unused -> Satisfiability.isUnmeetable(entry, engine)),
                        findings);
            }
        }
        return findings;
    }

    private static void checkRequirement(CompiledRule rule, boolean unmeetable, List<Finding> findings) {
        Located access = rule.draft().access();
        if (unmeetable) {
            String place = (access != null ? access : rule.draft().attributes().get(0)).place();
            String text = (access != null ? "access: " : "attributes: ") + rule.requirementText();
            findings.add(new Finding(Finding.Severity.WARNING, place, text, Satisfiability.MESSAGE));
        }
        if (access != null && rule.expression() != null) {
            for (String message : rule.expression().warnings()) {
                findings.add(
                        new Finding(Finding.Severity.WARNING, access.place(), "access: " + access.text(), message));
            }
        }
    }

    private static void checkSpelling(RuleEntry entry, List<Finding> findings) {
        String text = entry.pattern().text();
        for (String segment : text.contains("**") ? PatternParser.splitOutsideBraces(text, '/') : List.<String>of()) {
            if (!segment.equals("**") && segment.replaceAll("\\{.*\\}", "{}").contains("**")) {
                String message = "Joined to text, ** is only a *, so " + Text.clipped(segment)
                        + " does not reach sub-paths. To reach them, give ** a segment of its own, as in /files/** or /**/*.js; otherwise write *.";
                findings.add(entry.finding(Finding.Severity.WARNING, message));
                break;
            }
        }
        if (!Normalizer.isNormalized(text, Normalizer.Form.NFC)) {
            String message =
                    "This is in decomposed Unicode, as macOS pastes file names, so it never matches the composed form that browsers send. Write "
                            + Text.clipped(Normalizer.normalize(text, Normalizer.Form.NFC)) + ", or list both.";
            findings.add(entry.finding(Finding.Severity.WARNING, message));
        }
    }
}
