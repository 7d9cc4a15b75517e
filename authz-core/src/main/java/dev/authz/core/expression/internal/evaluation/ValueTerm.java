package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.Comparisons;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionRoot;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Invocation;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/** A condition that reads values, such as a variable or what a bean returns. It means what it does in SpEL. */
final class ValueTerm extends Term {
    private final Condition.OnValues condition;
    private final Value lowered;
    private final ExpressionUse use;
    private final Comparisons comparisons;

    ValueTerm(Condition.OnValues condition, ExpressionUse use, ExpressionEnvironment environment, boolean negated) {
        super(condition, environment);
        this.condition = condition;
        this.lowered = ValueLowering.lower(condition.value());
        this.use = use;
        this.comparisons = condition.comparesStrictly(negated) ? Comparisons.STRICT : Comparisons.TOLERANT;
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
        Condition folded = Constants.fold(condition, environment);
        return folded instanceof Condition.OnValues
                ? Truth.UNKNOWN
                : Term.of(folded, use, environment, false).foresee(caller);
    }
}
