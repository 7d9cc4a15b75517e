package dev.authz.boot.source.internal;

import dev.authz.boot.settings.internal.Node;
import dev.authz.boot.settings.internal.RuleReader;
import dev.authz.boot.settings.internal.Section;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.text.internal.Limits;
import java.util.List;

/** Reads a rule document with the code that reads {@code authz.rules}. Placeholders are not expanded. */
public final class YamlRules {
    static final String TOO_LARGE =
            "The document is larger than the limit of 16 MiB. Join similar patterns with wildcards, or drop comments.";

    private YamlRules() {}

    /** Returns the rules, which count for nothing if a fault was added. */
    public static List<RuleDraft> read(String name, String yaml, Faults faults) {
        // Every encoding spends at least a byte on a character, and UTF-16 at most two.
        long inUtf8 = yaml.codePoints()
                .mapToLong(c -> c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4)
                .sum();
        if (Math.min(2L * yaml.length(), inUtf8) > Limits.DOCUMENT_BYTES) {
            faults.add(name, "the document", TOO_LARGE);
            return List.of();
        }
        RuleReader rules = new RuleReader(faults);
        try {
            Node top = new YamlTree(name, yaml).read(rules::add);
            if (top instanceof Node.Fields fields) {
                Section document = new Section(fields, faults);
                rules.addAll(document);
                document.refuseKey("authz", "Start the document with \"rules:\".");
                document.refuseOtherKeys();
            } else if (!YamlTree.isNothing(top)) {
                faults.add(
                        top.place(), "the document", "A document is a mapping with one key. Start it with \"rules:\".");
            }
        } catch (InvalidConfigurationException e) {
            faults.addAll(e.getFindings());
            return List.of();
        }
        return rules.drafts();
    }
}
