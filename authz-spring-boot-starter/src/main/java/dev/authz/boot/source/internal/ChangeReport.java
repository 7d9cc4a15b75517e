package dev.authz.boot.source.internal;

import dev.authz.boot.source.RulesChangedEvent;
import dev.authz.core.compare.Comparison;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.Text;
import java.util.List;
import java.util.StringJoiner;

/** Tells listeners and the log that another version of the rules is in force. */
final class ChangeReport {
    private static final int MOST_LOGGED = 50;

    private ChangeReport() {}

    static RulesChangedEvent event(RuleSet before, RuleSet after, Comparison comparison) {
        RuleSet.Changes changes = after.changesSince(before);
        return new RulesChangedEvent(
                before.version().orElse("start-up"),
                after.version().orElseThrow(),
                changes.added(),
                changes.removed(),
                new LinesWithComparison(changes.changed(), comparison),
                changes.moved());
    }

    static String describe(RulesChangedEvent change) {
        StringJoiner text = new StringJoiner("\n  ");
        text.add(Text.oneLine("Rules version " + change.version() + " replaces " + change.previousVersion()));
        list("added", change.added(), text);
        list("removed", change.removed(), text);
        list("changed", change.changed(), text);
        list("moved", change.moved(), text);
        return text + change.comparison().map(comparison -> "\n" + comparison).orElse("");
    }

    private static void list(String verb, List<String> lines, StringJoiner text) {
        lines.stream().limit(MOST_LOGGED).forEach(line -> text.add(verb + " " + Text.oneLine(line)));
        if (lines.size() > MOST_LOGGED) {
            text.add(verb + " " + (lines.size() - MOST_LOGGED) + " more");
        }
    }
}
