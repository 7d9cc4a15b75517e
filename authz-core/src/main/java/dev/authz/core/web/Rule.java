package dev.authz.core.web;

import dev.authz.core.vote.Strategy;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One URL rule, written in code. Immutable: each method returns a changed copy. It is checked when it is loaded. */
public final class Rule {
    private final List<String> paths;
    private final List<String> methods;
    private final @Nullable String access;
    private final List<String> attributes;
    private final @Nullable Strategy strategy;
    private final @Nullable String name;

    private Rule(
            List<String> paths,
            List<String> methods,
            @Nullable String access,
            List<String> attributes,
            @Nullable Strategy strategy,
            @Nullable String name) {
        this.paths = paths;
        this.methods = methods;
        this.access = access;
        this.attributes = attributes;
        this.strategy = strategy;
        this.name = name;
    }

    /** Starts a rule for these patterns and every HTTP method. It still needs an expression, attributes or both. */
    public static Rule path(String... patterns) {
        return new Rule(List.of(patterns), List.of(), null, List.of(), null, null);
    }

    /** Narrows the rule to these HTTP methods. GET includes HEAD. */
    public Rule method(String first, String... more) {
        List<String> all = Stream.concat(Stream.of(first), Stream.of(more))
                .map(Objects::requireNonNull)
                .toList();
        return new Rule(paths, all, access, attributes, strategy, name);
    }

    /** Sets the expression. */
    public Rule access(String expression) {
        return new Rule(paths, methods, Objects.requireNonNull(expression), attributes, strategy, name);
    }

    /** Sets the attributes for the voters other than the expression voter. */
    public Rule attributes(String... plainAttributes) {
        return new Rule(paths, methods, access, List.of(plainAttributes), strategy, name);
    }

    /** Counts this rule's votes by its own strategy. */
    public Rule strategy(Strategy own) {
        return new Rule(paths, methods, access, attributes, Objects.requireNonNull(own), name);
    }

    /** Labels the rule in logs, reports and metrics. */
    public Rule name(String label) {
        return new Rule(paths, methods, access, attributes, strategy, Objects.requireNonNull(label));
    }

    public List<String> getPaths() {
        return paths;
    }

    /** The HTTP methods; empty for all. */
    public List<String> getMethods() {
        return methods;
    }

    public Optional<String> getAccess() {
        return Optional.ofNullable(access);
    }

    public List<String> getAttributes() {
        return attributes;
    }

    public Optional<Strategy> getStrategy() {
        return Optional.ofNullable(strategy);
    }

    public Optional<String> getName() {
        return Optional.ofNullable(name);
    }

    private List<@Nullable Object> parts() {
        return Arrays.asList(paths, methods, access, attributes, strategy, name);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Rule that && parts().equals(that.parts());
    }

    @Override
    public int hashCode() {
        return parts().hashCode();
    }
}
