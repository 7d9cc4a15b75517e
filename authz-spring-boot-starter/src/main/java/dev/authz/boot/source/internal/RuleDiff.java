package dev.authz.boot.source.internal;

import dev.authz.boot.source.RulesChangedEvent;
import dev.authz.core.compare.Comparison;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.rule.internal.Runs;
import dev.authz.core.text.internal.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says how one version of the rules differs from another. */
final class RuleDiff {
    private static final int MOST_LOGGED = 50;

    private RuleDiff() {}

    static RulesChangedEvent between(RuleSet before, RuleSet after, Comparison comparison) {
        Map<String, CompiledRule> old = new LinkedHashMap<>();
        identify(before, old::put);
        List<String> added = new ArrayList<>();
        List<String> changed = new ArrayList<>();
        List<CompiledRule> kept = new ArrayList<>();
        List<Integer> oldNumbers = new ArrayList<>();
        identify(after, (identity, rule) -> {
            CompiledRule was = old.remove(identity);
            if (was == null) {
                added.add(line(rule));
                return;
            }
            if (!content(was).equals(content(rule))) {
                changed.add(line(rule) + "; was " + content(was));
            }
            kept.add(rule);
            oldNumbers.add(was.number());
        });
        BitSet inOrder = Runs.longestRising(oldNumbers);
        List<String> moved = IntStream.range(0, kept.size())
                .filter(i -> !inOrder.get(i))
                .mapToObj(i -> line(kept.get(i)) + "; was rule " + oldNumbers.get(i))
                .toList();
        return new RulesChangedEvent(
                before.version().orElse("start-up"),
                after.version().orElseThrow(),
                List.copyOf(added),
                old.values().stream().map(RuleDiff::line).toList(),
                new ComparedLines(List.copyOf(changed), comparison),
                moved);
    }

    static String describe(RulesChangedEvent change) {
        StringBuilder text = new StringBuilder(
                Text.oneLine("Rules version " + change.version() + " replaces " + change.previousVersion()));
        List<List<String>> kinds = List.of(change.added(), change.removed(), change.changed(), change.moved());
        for (int i = 0; i < kinds.size(); i++) {
            String verb = List.of("added", "removed", "changed", "moved").get(i);
            List<String> lines = kinds.get(i);
            lines.stream()
                    .limit(MOST_LOGGED)
                    .forEach(
                            line -> text.append("\n  ").append(verb).append(' ').append(Text.oneLine(line)));
            if (lines.size() > MOST_LOGGED) {
                text.append("\n  ")
                        .append(verb)
                        .append(' ')
                        .append(lines.size() - MOST_LOGGED)
                        .append(" more");
            }
        }
        change.comparison().ifPresent(comparison -> text.append("\n").append(comparison));
        return text.toString();
    }

    private static void identify(RuleSet rules, BiConsumer<String, CompiledRule> identified) {
        Map<String, Integer> occurrences = new HashMap<>();
        for (CompiledRule rule : rules.rules()) {
            String identity = Objects.requireNonNullElseGet(rule.draft().name(), () -> requests(rule));
            int occurrence = occurrences.merge(identity, 1, Integer::sum);
            identified.accept(occurrence == 1 ? identity : identity + "\n" + occurrence, rule);
        }
    }

    private static String requests(CompiledRule rule) {
        if (rule.patterns().size() == 1 && rule.draft().methods().isEmpty()) {
            // Not a copy, since both versions of the rules are in memory just now.
            return rule.patterns().get(0).text();
        }
        return (String.join(",", rule.methodNames()) + " "
                        + rule.patterns().stream().map(UrlPattern::text).collect(Collectors.joining(", ")))
                .strip();
    }

    private static String content(CompiledRule rule) {
        return requests(rule) + " needs " + rule.requirementText()
                + (rule.draft().strategy() == null ? "" : " (" + rule.draft().strategy() + ")");
    }

    private static String line(CompiledRule rule) {
        return "rule " + rule.number()
                + (rule.draft().name() == null ? "" : " \"" + rule.draft().name() + "\"") + ": " + content(rule);
    }
}
