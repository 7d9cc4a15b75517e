package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.syntax.SpelSyntax;
import java.util.List;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpEQ;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OpPlus;
import org.springframework.expression.spel.ast.VariableReference;

/** Tells the expressions that use their variables only to let callers in. */
final class VariableUse {
    private VariableUse() {}

    /** Whether each variable stands in a test of equality, authority or membership that nothing negates. */
    static boolean onlyLetsIn(SpelNode node) {
        List<SpelNode> operands = SpelSyntax.operands(node);
        if (node instanceof OpAnd || node instanceof OpOr) {
            return operands.stream().allMatch(VariableUse::onlyLetsIn);
        }
        if (node instanceof OpEQ
                || (node instanceof MethodReference call
                        && call.getName().matches("has(Any)?(Role|Authority)|contains|equals"))) {
            return operands.stream().allMatch(VariableUse::isText);
        }
        if (node instanceof CompoundExpression
                && operands.subList(0, operands.size() - 1).stream().allMatch(VariableUse::hasNone)) {
            return onlyLetsIn(operands.get(operands.size() - 1));
        }
        return hasNone(node);
    }

    private static boolean isText(SpelNode node) {
        return node instanceof VariableReference
                || hasNone(node)
                || (node instanceof OpPlus && SpelSyntax.operands(node).stream().allMatch(VariableUse::isText));
    }

    private static boolean hasNone(SpelNode node) {
        return SpelSyntax.descend(node).noneMatch(VariableReference.class::isInstance);
    }
}
