package dev.authz.core.expression.internal.check;

import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.syntax.SpelSyntax;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.NullLiteral;
import org.springframework.expression.spel.ast.OpEQ;
import org.springframework.expression.spel.ast.OpNE;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;

/** What an expression takes {@code returnObject} for, where a method returns a wrapper such as a future. */
public enum ResultUse {
    /** It does not read the result. */
    NONE,
    /** It only asks whether there is one. */
    NULL_TEST,
    VALUE,
    WRAPPER;

    private static final Set<String> UNWRAPPING =
            Set.of("get", "join", "getNow", "resultNow", "block", "blockOptional", "toFuture", "call");

    public static ResultUse of(SpelNode tree, Class<?> wrapper, Class<?> value, Beans beans) {
        ResultUse use = isResult(tree) ? VALUE : NONE;
        boolean ofValue = SpelSyntax.descend(tree)
                .anyMatch(node -> node instanceof CompoundExpression
                        && isResult(node.getChild(0))
                        && has(value, node.getChild(1))
                        && !has(wrapper, node.getChild(1)));
        for (SpelNode parent : SpelSyntax.descend(tree).toList()) {
            List<SpelNode> operands = SpelSyntax.operands(parent);
            for (int i = 0; i < operands.size(); i++) {
                ResultUse here = isResult(operands.get(i)) ? within(parent, i, wrapper, value, ofValue) : NONE;
                if (i > 0
                        && operands.get(i - 1) instanceof BeanReference bean
                        && operands.get(i) instanceof MethodReference call
                        && takesWrapper(beans.typeOf(bean.toStringAST().replaceAll("[@']", "")), call, wrapper)) {
                    here = WRAPPER;
                }
                use = here.compareTo(use) > 0 ? here : use;
            }
        }
        return use;
    }

    /** Whether the expression takes the body of a response entity for a value, and not for the wrapper that it is. */
    public static boolean takesBodyForValue(SpelNode tree, Class<?> wrapper) {
        return SpelSyntax.descend(tree)
                .anyMatch(node -> node instanceof CompoundExpression
                        && isResult(node.getChild(0))
                        && node.getChild(1).toStringAST().matches("body|getBody\\(\\)")
                        && (node.getChildCount() == 2 || !has(wrapper, node.getChild(2))));
    }

    private static boolean isResult(SpelNode node) {
        return node instanceof PropertyOrFieldReference name && name.getName().equals("returnObject");
    }

    private static ResultUse within(SpelNode parent, int position, Class<?> wrapper, Class<?> value, boolean ofValue) {
        if (parent instanceof OpEQ || parent instanceof OpNE) {
            return parent.getChild(1 - position) instanceof NullLiteral ? NULL_TEST : VALUE;
        }
        if (!(parent instanceof CompoundExpression) || position + 1 == parent.getChildCount()) {
            return VALUE;
        }
        SpelNode member = parent.getChild(position + 1);
        // A future of an Optional has two get methods, and the other members in use tell which is meant.
        boolean unwraps = member instanceof MethodReference call
                && UNWRAPPING.contains(call.getName())
                && !ofValue
                && (position + 2 == parent.getChildCount() || has(value, parent.getChild(position + 2)));
        // A name that both have, as state is since Java 19, is the value's. With an unknown value it is too.
        boolean valuesOwn = has(value, member)
                || (value == Object.class
                        && member instanceof PropertyOrFieldReference
                        && wrapper.getName().matches("(java|reactor)\\..*")
                        && !member.toStringAST().matches("done|cancelled|completedExceptionally"));
        return has(wrapper, member) && (unwraps || !valuesOwn) ? WRAPPER : VALUE;
    }

    private static boolean has(Class<?> type, SpelNode member) {
        return member instanceof MethodReference call
                ? !MemberLookup.methods(type, call.getName(), call.getChildCount())
                        .isEmpty()
                : member instanceof PropertyOrFieldReference name
                        && MemberLookup.property(type, name.getName()) != null;
    }

    /** Whether the result is handed to a bean's method that asks for the wrapper by its type. */
    private static boolean takesWrapper(@Nullable Class<?> bean, MethodReference call, Class<?> wrapper) {
        List<Method> overloads =
                bean == null ? List.of() : MemberLookup.methods(bean, call.getName(), call.getChildCount());
        return IntStream.range(0, call.getChildCount())
                .filter(i -> isResult(call.getChild(i)))
                .anyMatch(i -> overloads.stream()
                        .filter(method -> i < method.getParameterCount())
                        .map(method -> method.getParameterTypes()[i])
                        .anyMatch(type -> type != Object.class && type.isAssignableFrom(wrapper)));
    }
}
