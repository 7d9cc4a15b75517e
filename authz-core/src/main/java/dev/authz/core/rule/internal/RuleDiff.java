package dev.authz.core.rule.internal;

import dev.authz.core.path.internal.UrlPattern;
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

/** Says how one version of the rules differs from another. A rule is recognised by its name, or else by its methods and paths. */
final class RuleDiff {

    private RuleDiff() {}

    static RuleSet.Changes between(RuleSet before, RuleSet after) {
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
        return new RuleSet.Changes(
                List.copyOf(added), old.values().stream().map(RuleDiff::line).toList(), List.copyOf(changed), moved);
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
            // The text is shared and not copied, since both versions of a large rule list are in memory at once.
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
