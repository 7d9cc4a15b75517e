package dev.authz.core.rule.internal;

import dev.authz.core.analysis.internal.Located;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Strategy;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rule that has passed its checks.
 *
 * @param number its position in the list, from 1
 * @param methods the {@link HttpMethods} bits that it governs
 * @param attributes the expression, if any, and then the plain attributes
 */
public record CompiledRule(
        int number,
        RuleDraft draft,
        List<UrlPattern> patterns,
        int methods,
        @Nullable Expression expression,
        List<ConfigAttribute> attributes) {

    public CompiledRule numbered(int other) {
        return other == number ? this : new CompiledRule(other, draft, patterns, methods, expression, attributes);
    }

    public Shorthand.@Nullable Condition condition() {
        return draft.shorthand() == null ? null : draft.shorthand().condition();
    }

    public String label() {
        return draft.name() != null ? draft.name() : "rule " + number;
    }

    public List<String> methodNames() {
        return draft.methods().stream()
                .map(method -> method.text().toUpperCase(Locale.ROOT))
                .distinct()
                .toList();
    }

    /** What it requires, as written. */
    public String requirementText() {
        return attributes.stream().map(ConfigAttribute::getAttribute).collect(Collectors.joining(", "));
    }

    /** Equal for rules that require the same, however that was typed. */
    public List<Object> requirementKey(Strategy applicationStrategy) {
        return List.of(
                expression == null ? "" : expression.canonical(),
                Set.copyOf(Located.texts(draft.attributes())),
                draft.strategy() == null ? applicationStrategy : draft.strategy());
    }

    /** All of its requirement that a voter or manager can see, as it was typed. */
    List<String> asWritten() {
        Stream<String> settings = Stream.of(
                String.valueOf(draft.strategy()),
                String.valueOf(expression != null),
                Objects.toString(draft.name(), ""));
        return Stream.concat(settings, attributes.stream().map(ConfigAttribute::getAttribute))
                .toList();
    }

    public boolean mayKeepValuesOut() {
        return expression != null && expression.mayKeepValuesOut();
    }

    boolean readsVariables() {
        return expression != null && !expression.variables().isEmpty();
    }

    /** The texts that it compares a path with: fixed segments, and literals of an expression that reads variables. */
    public Stream<String> literals() {
        Stream<String> fixed = patterns.stream()
                .flatMap(pattern -> pattern.segments().stream())
                .flatMap(segment -> segment instanceof Segment.Fixed text ? Stream.of(text.text()) : Stream.empty());
        return expression != null && readsVariables() ? Stream.concat(fixed, expression.literals()) : fixed;
    }

    /** The names of the beans that it calls. */
    public Set<String> beans() {
        return expression == null ? Set.of() : expression.beans();
    }
}
