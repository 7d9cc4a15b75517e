package dev.authz.core.lint.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.Text;
import dev.authz.core.text.internal.WorkBudget;
import dev.authz.core.vote.Strategy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the patterns that earlier ones cover for all their methods, alone or together. */
record DeadPatterns(RuleSet rules, Strategy strategy, WorkBudget budget) {

    private static final String NOT_ANALYSED =
            "Not analysed: the analysis ran out of budget before it could tell whether earlier rules cover this pattern. Check that yourself, or use fewer wildcards.";

    /** Checks the entries of one rule. A shorthand is dead only if all its patterns are. */
    List<Finding> check(List<RuleEntry> ofRule) {
        List<RuleEntry> entries =
                ofRule.stream().filter(entry -> entry.methods() != 0).toList();
        List<Finding> found =
                entries.stream().flatMap(entry -> check(entry).stream()).toList();
        if (ofRule.get(0).rule().draft().shorthand() == null) {
            return found;
        }
        boolean allDead = !found.isEmpty() && found.size() == entries.size();
        return allDead ? List.of(Collections.min(found, Comparator.comparing(Finding::severity))) : List.of();
    }

    private Optional<Finding> check(RuleEntry entry) {
        try {
            budget.startQuestion();
            List<PatternCover.FirstMatch> cover = cover(entry, earlier -> true);
            if (cover.isEmpty()) {
                return Optional.empty();
            }
            List<Object> own = requirementOf(entry);
            Predicate<RuleEntry> alike = earlier -> requirementOf(earlier).equals(own);
            PatternCover.FirstMatch differing = cover.stream()
                    .filter(claim -> !alike.test(claim.entry()))
                    .findFirst()
                    .orElse(null);
            if (differing == null) {
                return Optional.of(redundant(entry, cover, ". Remove the pattern."));
            }
            List<PatternCover.FirstMatch> repeated = cover(entry, alike);
            if (repeated.isEmpty()) {
                return Optional.of(overruled(entry, cover, differing));
            }
            String ending = ".\nBut " + differing.entry().describe() + " comes earlier still, "
                    + consequence(entry, differing) + ".\nIf that is not meant: " + remedy(entry, differing.entry());
            return Optional.of(redundant(entry, repeated, ending));
        } catch (WorkBudget.Exhausted e) {
            return Optional.of(entry.finding(Finding.Severity.WARNING, NOT_ANALYSED));
        }
    }

    /** The earlier entries that cover this one between them; none if a request can reach it. */
    private List<PatternCover.FirstMatch> cover(RuleEntry entry, Predicate<RuleEntry> eligible) {
        List<PatternCover.FirstMatch> cover = new ArrayList<>();
        Predicate<RuleEntry> mayCover = earlier ->
                earlier.position() < entry.position() && earlier.rivals().isEmpty() && eligible.test(earlier);
        int open = entry.methods();
        while (open != 0) {
            int method = HttpMethods.bit(HttpMethods.example(open));
            PatternCover claims = PatternCover.on(List.of(entry.pattern()), method, rules, mayCover, budget);
            if (claims.unclaimed() != null) {
                return List.of();
            }
            cover.addAll(claims.claimants());
            open &= ~claims.sharedMethods();
        }
        return cover;
    }

    /** One expression asks for different things where its variables stand for different segments. */
    private List<Object> requirementOf(RuleEntry entry) {
        Expression expression = entry.rule().expression();
        List<String> segments = PatternParser.splitOutsideBraces(entry.pattern().text(), '/');
        Map<String, List<Integer>> bound = new HashMap<>();
        for (String variable : expression == null ? Set.<String>of() : expression.variables()) {
            Pattern declaration = Pattern.compile("\\{\\*?" + Pattern.quote(variable) + "[:}]");
            IntPredicate declares = i -> declaration.matcher(segments.get(i)).find();
            bound.put(
                    variable,
                    IntStream.range(0, segments.size()).filter(declares).boxed().toList());
        }
        return List.of(entry.rule().requirementKey(strategy), bound);
    }

    private static Finding redundant(RuleEntry entry, List<PatternCover.FirstMatch> cover, String ending) {
        return entry.finding(
                Finding.Severity.WARNING, neverReached(entry, cover) + ", with the same requirement" + ending);
    }

    private Finding overruled(RuleEntry entry, List<PatternCover.FirstMatch> cover, PatternCover.FirstMatch example) {
        RuleEntry first = inOrder(cover).get(0);
        return entry.finding(
                Finding.Severity.ERROR,
                neverReached(entry, cover) + ",\n" + consequence(entry, example) + ".\n" + remedy(entry, first));
    }

    private String consequence(RuleEntry entry, PatternCover.FirstMatch example) {
        boolean nameStrategies =
                example.entry().rule().requirementText().equals(entry.rule().requirementText());
        return "so " + HttpMethods.example(example.method()) + " "
                + example.example().path() + " needs " + wording(example.entry(), nameStrategies) + " and not "
                + wording(entry, nameStrategies);
    }

    private static String remedy(RuleEntry entry, RuleEntry earlier) {
        String file = earlier.place().replaceFirst(":[0-9]+$", "");
        return file.equals(earlier.place()) || entry.place().startsWith(file + ":")
                ? "Move it above " + earlier.place() + " to put it in force."
                : "The rules of " + file + " come first: narrow " + earlier.place() + " to put this one in force.";
    }

    private String wording(RuleEntry entry, boolean withStrategy) {
        return "\"" + Text.clipped(entry.rule().requirementText()) + "\""
                + (withStrategy ? " (" + entry.getStrategy().orElse(strategy) + ")" : "");
    }

    private static List<RuleEntry> inOrder(List<PatternCover.FirstMatch> cover) {
        return cover.stream()
                .map(PatternCover.FirstMatch::entry)
                .distinct()
                .sorted(Comparator.comparingInt(RuleEntry::position))
                .toList();
    }

    private static String neverReached(RuleEntry entry, List<PatternCover.FirstMatch> cover) {
        List<String> earlier = inOrder(cover).stream().map(RuleEntry::describe).toList();
        return "Never reached in rule " + entry.rule().number() + ": " + String.join(" and ", earlier)
                + (earlier.size() == 1 ? " matches first" : " together match first");
    }
}
