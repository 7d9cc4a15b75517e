package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.ComparingMethods;
import dev.authz.core.expression.internal.syntax.SpelSyntax;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.Literal;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpEQ;
import org.springframework.expression.spel.ast.OpNE;
import org.springframework.expression.spel.ast.Operator;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.SpelNodeImpl;
import org.springframework.expression.spel.ast.VariableReference;
import org.springframework.expression.spel.standard.SpelExpression;

/**
 * Turns variables, properties, bean calls and comparisons of those into plain Java. Every other part, and every unusual value,
 * is left to SpEL, with no part evaluated twice.
 */
final class ValueLowering {
    private ValueLowering() {}

    static SpelExpression bySpel(SpelNode node) {
        return new SpelExpression(node.toStringAST(), (SpelNodeImpl) node, SpelSyntax.INTERPRETED);
    }

    static Value lower(SpelNode node) {
        Value lowered = own(node);
        return lowered != null ? lowered : bySpel(node)::getValue;
    }

    /** Null where the node is left to SpEL. */
    static @Nullable Value own(SpelNode node) {
        return node instanceof CompoundExpression
                ? chain(node)
                : node instanceof Operator operator ? comparison(operator) : start(node);
    }

    private static @Nullable Value start(SpelNode node) {
        if (node instanceof Literal literal) {
            Object value = literal.getLiteralValue().getValue();
            return context -> value;
        }
        if (node instanceof VariableReference) {
            String name = node.toStringAST().substring(1);
            return name.equals("root") || name.equals("this") ? null : context -> context.lookupVariable(name);
        }
        return switch (node instanceof PropertyOrFieldReference property ? property.getName() : "") {
            case "authentication" -> context -> context.root().getAuthentication();
            case "principal" -> context -> context.admitted(context.root().getPrincipal());
            case "request" -> context -> context.admitted(context.root().getRequest());
            case "returnObject" -> context -> context.admitted(context.root().getReturnObject());
            default -> null;
        };
    }

    private static @Nullable Value chain(SpelNode node) {
        List<SpelNode> steps = SpelSyntax.operands(node);
        if (steps.size() == 2
                && steps.get(0) instanceof BeanReference bean
                && steps.get(1) instanceof MethodReference call
                && bean.toStringAST().matches("@\\w+")) {
            return call.isNullSafe() || ComparingMethods.NAMES.contains(call.getName())
                    ? null
                    : new BeanCall(
                            bean.toStringAST().substring(1),
                            call.getName(),
                            SpelSyntax.operands(call).stream()
                                    .map(ValueLowering::lower)
                                    .toList(),
                            bySpel(node));
        }
        Value value = start(steps.get(0));
        for (SpelNode step : steps.subList(1, steps.size())) {
            value = value != null && step instanceof PropertyOrFieldReference property && !property.isNullSafe()
                    ? new PropertyRead(value, property)
                    : null;
        }
        return value;
    }

    private static @Nullable Value comparison(Operator operator) {
        IntPredicate holds = switch (operator.getOperatorName()) {
            case "<" -> order -> order < 0;
            case "<=" -> order -> order <= 0;
            case ">" -> order -> order > 0;
            case ">=" -> order -> order >= 0;
            default -> null;
        };
        if (holds == null && !(operator instanceof OpEQ || operator instanceof OpNE)) {
            return null;
        }
        Value left = lower(operator.getLeftOperand());
        Value right = lower(operator.getRightOperand());
        if (holds == null) {
            boolean wanted = operator instanceof OpEQ;
            return context -> areEqual(context, left.in(context), right.in(context)) == wanted;
        }
        SpelExpression ofPair = bySpel(SpelSyntax.parse("[0] " + operator.getOperatorName() + " [1]"));
        return context -> {
            Object one = left.in(context);
            Object other = right.in(context);
            return isWhole(one) && isWhole(other)
                    ? (Object) holds.test(Long.compare(
                            ((Number) Objects.requireNonNull(one)).longValue(),
                            ((Number) Objects.requireNonNull(other)).longValue()))
                    : ofPair.getValue(context, new @Nullable Object[] {one, other});
        };
    }

    private static boolean areEqual(SpelContext context, @Nullable Object one, @Nullable Object other) {
        return (one instanceof String text && other instanceof String)
                ? text.equals(other)
                : Operator.equalityCheck(context, one, other);
    }

    private static boolean isWhole(@Nullable Object value) {
        return value instanceof Integer || value instanceof Long;
    }
}
