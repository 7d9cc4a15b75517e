package dev.authz.boot.settings.internal;

import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.Shorthand;
import dev.authz.core.text.internal.Limits;
import dev.authz.core.vote.Strategy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/** Reads a {@code rules} list, from the application's configuration and from rule documents alike. */
public final class RuleReader {

    private static final String EXAMPLE = "path: /admin/**";
    private static final int MOST_VALUES = 5 * Limits.PATTERNS;

    private final Faults faults;
    private final @Nullable RuleSwitches switches;
    private final List<RuleDraft> drafts = new ArrayList<>();
    private int patterns;
    private int values;

    /** For a rule document, which means the same in every application. */
    public RuleReader(Faults faults) {
        this(faults, null);
    }

    private RuleReader(Faults faults, @Nullable RuleSwitches switches) {
        this.faults = faults;
        this.switches = switches;
    }

    static List<RuleDraft> read(Section owner, Environment environment, Faults faults) {
        RuleReader reader = new RuleReader(faults, new RuleSwitches(environment));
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
        if (faults.isFull()) {
            throw new InvalidConfigurationException(faults.list());
        }
        patterns++;
        if (item instanceof Node.Fields mapping) {
            RuleDraft draft = rule(mapping);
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

    private RuleDraft rule(Node.Fields mapping) {
        Section rule = new Section(mapping, faults);
        List<Located> paths = rule.nonEmptyList("path", Limits.PATTERNS);
        List<Located> methods = rule.nonEmptyList("method", MOST_VALUES);
        Located access = rule.expression("access", "permitAll");
        List<Located> attributes = rule.nonEmptyList("attributes", MOST_VALUES);
        Strategy strategy = rule.strategy();
        Located name = rule.text("name");
        Shorthand shorthand = switches == null ? null : shorthand(rule, mapping, !paths.isEmpty());
        String off = switches == null ? null : switches.read(rule);
        for (String key : List.of("actuator", "annotated", "include", "when", "profile")) {
            rule.refuseKey(key, "It works only in authz.rules, and not in a rule document. Move the rule there.");
        }
        for (String key : List.of("role", "roles", "authority", "authorities")) {
            rule.refuseKey(
                    key, "Ask for roles and authorities in the expression, as in \"access: hasAnyRole('A', 'B')\".");
        }
        rule.refuseOtherKeys();
        String label = name == null ? null : name.text();
        return new RuleDraft(
                mapping.place(), paths, methods, access, attributes, strategy, label, rule.isFaulty(), shorthand, off);
    }

    private static @Nullable Shorthand shorthand(Section rule, Node.Fields mapping, boolean hasPath) {
        List<Shorthand> written = new ArrayList<>();
        for (String key : List.of("actuator", "annotated", Shorthand.INCLUDE)) {
            List<Located> names = key.equals("actuator")
                    ? rule.nonEmptyList(key, MOST_VALUES)
                    : Stream.ofNullable(rule.required(key)).toList();
            if (!names.isEmpty()) {
                written.add(new Shorthand(key, names, List.of(), null));
            }
        }
        if (written.isEmpty()) {
            return null;
        }
        Shorthand last = written.get(written.size() - 1);
        if (last.key().equals(Shorthand.INCLUDE) && mapping.fields().size() > 1) {
            String message =
                    "This is the only key of its entry. Remove the others, or give them an entry of their own.";
            rule.fault(last.place(), last.text(), message);
        } else if (hasPath || written.size() > 1) {
            String message = "A rule has only one of path, actuator and annotated. Write a rule for each.";
            rule.fault(last.place(), last.text(), message);
        }
        return last;
    }
}
