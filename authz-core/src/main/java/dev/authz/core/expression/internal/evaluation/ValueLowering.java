package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Comparisons;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.expression.internal.syntax.Step;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.Expression;

/**
 * Turns variables, properties, bean calls and comparisons of those into plain Java. Every other part, and every unusual value,
 * is left to SpEL, with no part evaluated twice.
 */
final class ValueLowering {
    private ValueLowering() {}

    static Value lower(Operand operand) {
        Value lowered = inPlainJava(operand);
        return lowered != null ? lowered : operand.source().bySpel()::getValue;
    }

    /** Null where the operand is left to SpEL. */
    static @Nullable Value inPlainJava(Operand operand) {
        if (operand instanceof Operand.Literal literal) {
            Object value = literal.value();
            return context -> value;
        }
        if (operand instanceof Operand.Variable variable && !variable.isSpelsOwn()) {
            String name = variable.name();
            return context -> context.lookupVariable(name);
        }
        if (operand instanceof Operand.Subject subject) {
            return switch (subject.kind()) {
                case AUTHENTICATION -> context -> context.root().getAuthentication();
                case PRINCIPAL -> context -> context.admitted(context.root().getPrincipal());
                case REQUEST -> context -> context.admitted(context.root().getRequest());
                case RETURN_OBJECT -> context -> context.admitted(context.root().getReturnObject());
                case SECURED_BEAN -> null;
            };
        }
        if (operand instanceof Operand.Test test && test.condition() instanceof Condition.Compare compare) {
            return comparison(compare);
        }
        return operand instanceof Operand.Path path ? path(path) : null;
    }

    private static @Nullable Value path(Operand.Path path) {
        if (path.start() instanceof Operand.Bean bean && path.steps().size() == 1) {
            if (!(path.last() instanceof Step.Call call) || call.nullSafe() || call.compares()) {
                return null;
            }
            List<Value> arguments =
                    call.arguments().stream().map(ValueLowering::lower).toList();
            return new BeanCall(
                    bean.name(), call.name(), arguments, path.source().bySpel());
        }
        Value value = inPlainJava(path.start());
        for (Step step : path.steps()) {
            value = value != null && step instanceof Step.Property property && !property.nullSafe()
                    ? new PropertyRead(value, property)
                    : null;
        }
        return value;
    }

    private static Value comparison(Condition.Compare compare) {
        Value left = lower(compare.left());
        Value right = lower(compare.right());
        return switch (compare.relation()) {
            case EQUAL -> context -> Comparisons.areEqual(context, left.in(context), right.in(context));
            case NOT_EQUAL -> context -> !Comparisons.areEqual(context, left.in(context), right.in(context));
            case LESS -> ordering(compare, left, right, order -> order < 0);
            case AT_MOST -> ordering(compare, left, right, order -> order <= 0);
            case GREATER -> ordering(compare, left, right, order -> order > 0);
            case AT_LEAST -> ordering(compare, left, right, order -> order >= 0);
        };
    }

    /** Whole numbers are ordered here. SpEL orders any other two values, which it gets as an array. */
    private static Value ordering(Condition.Compare compare, Value left, Value right, IntPredicate holds) {
        Expression ofPair = Operand.parse("[0] " + compare.relation().symbol + " [1]")
                .source()
                .bySpel();
        return context -> {
            Object one = left.in(context);
            Object other = right.in(context);
            if (one instanceof Number first && isWhole(first) && other instanceof Number second && isWhole(second)) {
                return holds.test(Long.compare(first.longValue(), second.longValue()));
            }
            return ofPair.getValue(context, new @Nullable Object[] {one, other});
        };
    }

    private static boolean isWhole(Number value) {
        return value instanceof Integer || value instanceof Long;
    }
}
