package dev.authz.core.rule.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.expression.internal.evaluation.ExpressionAttribute;
import dev.authz.core.path.internal.Glob;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.Strategy;
import dev.authz.core.vote.internal.RuleListMember;
import dev.authz.core.web.WebInvocation;
import dev.authz.core.web.internal.WebBindings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One pattern of one rule: what the index finds, and the requirement that a decision names. */
public final class RuleEntry implements Requirement, RuleListMember {
    private final RuleSet owner;
    private final int position;
    private final CompiledRule rule;
    private final int patternNumber;
    private final List<ConfigAttribute> attributes;
    private final Optional<Strategy> strategy;
    // Made when first asked for. It is immutable, so two threads may both make it.
    private @Nullable List<Object> requirementKey;

    RuleEntry(RuleSet owner, int position, CompiledRule rule, int patternNumber) {
        this.owner = owner;
        this.position = position;
        this.rule = rule;
        this.patternNumber = patternNumber;
        this.strategy = Optional.ofNullable(rule.draft().strategy());
        Expression expression = rule.expression();
        if (expression == null || expression.variables().isEmpty()) {
            this.attributes = rule.attributes();
        } else {
            List<ConfigAttribute> bound = new ArrayList<>(rule.attributes());
            bound.set(0, new ExpressionAttribute(expression, new WebBindings(pattern())));
            this.attributes = List.copyOf(bound);
        }
    }

    /** Its place among all the patterns of all the rules, from 0. The lowest that matches governs. */
    public int position() {
        return position;
    }

    public CompiledRule rule() {
        return rule;
    }

    public UrlPattern pattern() {
        return rule.patterns().get(patternNumber);
    }

    /** The {@link HttpMethods} bits that it governs. */
    public int methods() {
        Shorthand shorthand = rule.draft().shorthand();
        return shorthand == null
                ? rule.methods()
                : rule.methods() & shorthand.parts().get(patternNumber).methods();
    }

    /** With any of these, it does not govern all that it matches. */
    public List<Shorthand.Rival> rivals() {
        Shorthand shorthand = rule.draft().shorthand();
        return shorthand == null
                ? List.of()
                : shorthand.parts().get(patternNumber).rivals();
    }

    /** Whether it takes a request that it matches, given which of its rivals match too. */
    public Truth takes(Predicate<Shorthand.Rival> matches) {
        return rivals().stream()
                .filter(matches)
                .map(rival -> rival.sure() ? Truth.FALSE : Truth.UNKNOWN)
                .reduce(Truth.TRUE, Truth::and);
    }

    Truth takes(int method, String path) {
        return takes(rival -> (rival.methods() & method) != 0 && rival.pattern().matches(path));
    }

    /** Whether its pattern asks for more than any text at one segment of a mapping that it overlaps. */
    public boolean restrictsSegment(UrlPattern mapping, int index) {
        List<Segment> segments = pattern().segments();
        // After a **, the segments of the two patterns line up from the end.
        boolean fromEnd = segments.stream().limit(index + 1L).anyMatch(Segment.Many.class::isInstance);
        int at = fromEnd ? segments.size() - mapping.segments().size() + index : index;
        return at >= 0
                && at < segments.size()
                && !(segments.get(at) instanceof Segment.Many)
                && !(segments.get(at) instanceof Glob glob && glob.shape().equals("*"));
    }

    public String place() {
        return rule.draft().paths().get(patternNumber).place();
    }

    /** Equal for entries that one engine decides alike, going by what was written. */
    public List<Object> requirementKey() {
        List<Object> key = requirementKey;
        if (key == null) {
            key = List.of(rule.asWritten(), rule.readsVariables() ? pattern().text() : "");
            requirementKey = key;
        }
        return key;
    }

    @Override
    public List<ConfigAttribute> getAttributes() {
        return attributes;
    }

    @Override
    public String getName() {
        return rule.label();
    }

    @Override
    public Optional<String> getPlace() {
        return Optional.of(place());
    }

    @Override
    public Optional<Strategy> getStrategy() {
        return strategy;
    }

    @Override
    public String describe() {
        String name = rule.draft().name();
        Shorthand shorthand = rule.draft().shorthand();
        return "rule " + rule.number() + (name == null ? "" : " \"" + name + "\"") + ", " + pattern()
                + (shorthand == null ? "" : " by " + shorthand.text()) + " (" + place() + ")";
    }

    @Override
    public Optional<String> version() {
        return owner.version();
    }

    @Override
    public Optional<String> nearMiss(Invocation invocation) {
        return owner.laterRuleThatGrants(this, (WebInvocation) invocation);
    }

    @Override
    public String toString() {
        return describe();
    }

    /** A finding about this pattern. */
    public Finding finding(Finding.Severity severity, String message) {
        Shorthand shorthand = rule.draft().shorthand();
        return new Finding(severity, place(), shorthand == null ? "path: " + pattern() : shorthand.text(), message);
    }
}
