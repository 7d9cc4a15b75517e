package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.ComparingMethods;
import dev.authz.core.expression.internal.Comparisons;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionRoot;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.Reading;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.syntax.SpelSyntax;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Invocation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.standard.SpelExpression;

/** A part of an expression that reads more than the caller's authorities, and means what it does in SpEL. */
final class SpelTerm extends Term {
    private final SpelExpression expression;
    private final Value lowered;
    private final ExpressionUse use;
    private final ExpressionEnvironment environment;
    private final List<String> authorities;
    private final Comparisons comparisons;
    // The same as a plain term, where constants are its arguments and their beans exist by now.
    private final Supplier<@Nullable Term> settled;

    SpelTerm(
            SpelNode node,
            ExpressionUse use,
            ExpressionEnvironment environment,
            List<String> authorities,
            boolean negated,
            Supplier<@Nullable Term> settled) {
        this.settled = settled;
        this.comparisons = !negated && SpelSyntax.isOneTestOfEquality(node, ComparingMethods.NAMES)
                ? Comparisons.TOLERANT
                : Comparisons.STRICT;
        this.expression = ValueLowering.bySpel(node);
        this.lowered = ValueLowering.lower(node);
        this.use = use;
        this.environment = environment;
        this.authorities = authorities;
    }

    @Override
    @Nullable
    Term failing(@Nullable Authentication caller, Invocation invocation, Bindings bindings) {
        ExpressionRoot root = new ExpressionRoot(environment, caller, invocation, bindings);
        Object value = lowered.in(new SpelContext(
                use == ExpressionUse.RULE, comparisons, environment, invocation, bindings, root, new ArrayList<>()));
        // SpEL would convert "yes" or "1" to true, and such text may come from the caller.
        if (value instanceof Boolean holds) {
            return holds ? null : this;
        }
        throw new IllegalStateException(text() + " gave "
                + (value == null ? "null" : "a " + value.getClass().getName()) + " and not true or false");
    }

    @Override
    Truth foresee(Authentication caller) {
        Term plain = settled.get();
        return plain == null ? Truth.UNKNOWN : plain.foresee(caller);
    }

    @Override
    <T> T read(Reading<T> reading) {
        Term plain = settled.get();
        return plain != null
                ? plain.read(reading)
                : reading.unknown(
                        text(),
                        SpelSyntax.descend(expression.getAST())
                                .map(node -> node.getClass().getSimpleName())
                                .collect(Collectors.joining(" ")),
                        comparisons.equals(Comparisons.STRICT));
    }

    @Override
    String text() {
        return expression.getExpressionString();
    }

    @Override
    List<String> authorities() {
        Term plain = settled.get();
        return plain == null ? authorities : plain.authorities();
    }
}
