package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.syntax.BuiltInFunction;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Node;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.expression.internal.syntax.Step;
import dev.authz.core.identity.RoleHierarchy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists the authorities that a condition names with literals. */
final class NamedAuthorities {
    private NamedAuthorities() {}

    static List<String> all(Node tree, RoleHierarchy hierarchy) {
        return tree.find(Operand.class)
                .flatMap(operand -> namedBy(operand, hierarchy).stream())
                .toList();
    }

    /** Those that the condition asks for, without those that it rules out. */
    static List<String> wanted(Node tree, RoleHierarchy hierarchy) {
        if (tree instanceof Condition.And || tree instanceof Condition.Or) {
            return tree.parts().stream()
                    .flatMap(part -> wanted(part, hierarchy).stream())
                    .toList();
        }
        return tree instanceof Condition.Not ? List.of() : all(tree, hierarchy);
    }

    private static List<String> namedBy(Operand operand, RoleHierarchy hierarchy) {
        if (operand instanceof Operand.FunctionCall call) {
            return namedBy(call.function(), call.arguments(), hierarchy);
        }
        // Inside a selection, #root.hasRole('A') is the only way to call a function.
        return operand instanceof Operand.Path path
                        && path.start() instanceof Operand.Variable start
                        && start.isSpelsOwn()
                        && path.steps().get(0) instanceof Step.Call call
                ? namedBy(BuiltInFunction.named(call.name()), call.arguments(), hierarchy)
                : List.of();
    }

    private static List<String> namedBy(
            @Nullable BuiltInFunction function, List<Operand> arguments, RoleHierarchy hierarchy) {
        return function == null ? List.of() : function.authorities(Operand.textsAmong(arguments), hierarchy);
    }
}
