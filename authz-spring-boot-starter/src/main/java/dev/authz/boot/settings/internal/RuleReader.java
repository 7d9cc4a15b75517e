package dev.authz.boot.settings.internal;

import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.text.internal.Limits;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a {@code rules} list, from the application's configuration and from rule documents alike. */
public final class RuleReader {
    private static final Pattern COMMENTED_VARIABLE = Pattern.compile("(^|\\s)#\\p{javaJavaIdentifierStart}");
    private static final Pattern ENDS_IN_OPERATOR = Pattern.compile(
            "(^|[^\\p{javaJavaIdentifierPart})\\]}'\"]|(?i)\\b(and|or|not|eq|ne|lt|le|gt|ge|matches))$");

    private static final String EXAMPLE = "path: /admin/**";
    private static final int MOST_VALUES = 5 * Limits.PATTERNS;

    private final Faults faults;
    private final List<RuleDraft> drafts = new ArrayList<>();
    private int patterns;
    private int values;

    public RuleReader(Faults faults) {
        this.faults = faults;
    }

    static List<RuleDraft> read(Section owner, Faults faults) {
        RuleReader reader = new RuleReader(faults);
        try {
            reader.addAll(owner);
            return reader.drafts();
        } catch (InvalidConfigurationException pastLimit) {
            faults.addAll(pastLimit.getFindings());
            return List.of();
        }
    }

    public void addAll(Section owner) {
        owner.mappings("rules", EXAMPLE).forEach(this::add);
    }

    /** Reads one item of the list. Throws {@link InvalidConfigurationException} once a limit is passed. */
    public void add(Node item) {
        patterns++;
        if (item instanceof Node.Fields mapping) {
            RuleDraft draft = rule(mapping, faults);
            drafts.add(draft);
            patterns += Math.max(0, draft.paths().size() - 1);
            values += draft.methods().size() + draft.attributes().size();
        } else {
            faults.add(item.place(), "rules", Section.notAMapping(EXAMPLE));
        }
        if (patterns > Limits.PATTERNS || values > MOST_VALUES) {
            String message = patterns > Limits.PATTERNS
                    ? Limits.tooManyPatterns()
                    : "The rules hold more than the limit of " + Limits.number(MOST_VALUES)
                            + " methods and attributes. Join rules that require the same.";
            throw Faults.single(item.place(), "rules", message);
        }
    }

    public List<RuleDraft> drafts() {
        return drafts;
    }

    private static RuleDraft rule(Node.Fields mapping, Faults faults) {
        Section rule = new Section(mapping, faults);
        List<Located> paths = rule.nonEmptyList("path", Limits.PATTERNS);
        List<Located> methods = rule.nonEmptyList("method", MOST_VALUES);
        Located access = access(rule);
        List<Located> attributes = rule.nonEmptyList("attributes", MOST_VALUES);
        Strategy strategy = rule.strategy();
        Located name = rule.text("name");
        for (String key : List.of("role", "roles", "authority", "authorities")) {
            rule.refuseKey(
                    key, "Ask for roles and authorities in the expression, as in \"access: hasAnyRole('A', 'B')\".");
        }
        rule.refuseOtherKeys();
        return new RuleDraft(
                mapping.place(),
                paths,
                methods,
                access,
                attributes,
                strategy,
                name == null ? null : name.text(),
                rule.isFaulty());
    }

    private static @Nullable Located access(Section rule) {
        Node.Scalar scalar = rule.scalar("access");
        if (scalar == null) {
            return null;
        }
        String text = scalar.text().strip();
        String typed =
                scalar.yamlLine() == null ? "" : scalar.yamlLine().strip().replaceFirst("^&\\S+\\s+", "");
        String cause = null;
        if (typed.startsWith("!") && !typed.startsWith("!!str")) {
            cause = "YAML reads a leading ! as a tag and drops it, which would turn the expression around.";
        } else if (!typed.matches("[\"'|>].*")
                && COMMENTED_VARIABLE.matcher(typed).find()
                && ENDS_IN_OPERATOR.matcher(text).find()) {
            cause = "YAML reads # as the start of a comment, and drops the rest of the line.";
        }
        if (cause != null) {
            rule.fault(
                    scalar.place(),
                    "access: " + typed,
                    cause + " Put the expression in double quotes: access: \"" + Text.clipped(typed) + "\"");
            return null;
        }
        if (text.isEmpty()) {
            rule.fault(
                    scalar.place(),
                    "access:",
                    "The expression is empty. Write one, such as permitAll; in YAML, quote one that starts with # or !.");
            return null;
        }
        return new Located(text, scalar.place());
    }
}
