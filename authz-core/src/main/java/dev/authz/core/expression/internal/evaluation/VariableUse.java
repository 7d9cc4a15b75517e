package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Node;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.expression.internal.syntax.Step;
import java.util.List;
import java.util.Set;

/** Tells the expressions that use their variables only to let callers in. */
final class VariableUse {
    private static final Set<String> TESTS =
            Set.of("hasRole", "hasAnyRole", "hasAuthority", "hasAnyAuthority", "contains", "equals");

    private VariableUse() {}

    /** Whether each variable stands in a test of equality, authority or membership that nothing negates. */
    static boolean onlyLetsIn(Node node) {
        List<? extends Node> parts = node.parts();
        if (node instanceof Condition.Compare compare && compare.relation() == Condition.Relation.EQUAL) {
            return areTexts(parts);
        }
        if (node instanceof Condition && !(node instanceof Condition.Not || node instanceof Condition.Compare)) {
            return parts.stream().allMatch(VariableUse::onlyLetsIn);
        }
        if ((node instanceof Operand.FunctionCall function && TESTS.contains(function.name()))
                || (node instanceof Step.Call call && TESTS.contains(call.name()))) {
            return areTexts(parts);
        }
        if (node instanceof Operand.Path path
                && parts.subList(0, parts.size() - 1).stream().noneMatch(VariableUse::readsVariable)) {
            return onlyLetsIn(path.last());
        }
        return !readsVariable(node);
    }

    /** Whether each variable among these nodes is used as it is, or only joined to other text. */
    private static boolean areTexts(List<? extends Node> nodes) {
        return nodes.stream().allMatch(VariableUse::isText);
    }

    private static boolean isText(Node node) {
        if (node instanceof Operand.Compound sum && sum.kind() == Operand.Compound.Kind.SUM) {
            return areTexts(sum.parts());
        }
        return node instanceof Operand.Variable || !readsVariable(node);
    }

    private static boolean readsVariable(Node node) {
        return node.has(Operand.Variable.class);
    }
}
