package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.syntax.BuiltInFunction;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.expression.internal.syntax.Step;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Reads the arguments that are as fixed as a literal, without running any of the application's code. */
final class Constants {
    private Constants() {}

    /**
     * The condition with {@code hasRole(@roles.ADMIN)} and the like replaced by what they test. A bean that has not been made
     * yet is not read, so a later call may replace more.
     */
    static Condition fold(Condition condition, ExpressionEnvironment environment) {
        if (condition instanceof Condition.And and) {
            return new Condition.And(foldEach(and.parts(), environment));
        }
        if (condition instanceof Condition.Or or) {
            return new Condition.Or(foldEach(or.parts(), environment));
        }
        if (condition instanceof Condition.Not not) {
            return new Condition.Not(fold(not.inner(), environment));
        }
        if (!(condition instanceof Condition.Opaque opaque && opaque.value() instanceof Operand.FunctionCall call)
                || call.function() == BuiltInFunction.HAS_IP_ADDRESS
                || call.function() == BuiltInFunction.HAS_PERMISSION) {
            return condition;
        }
        List<Operand> literals = new ArrayList<>();
        for (Operand argument : call.arguments()) {
            String text = textOf(argument, environment);
            if (text == null) {
                return condition;
            }
            literals.add(new Operand.Literal(text, argument.source()));
        }
        return Condition.of(new Operand.FunctionCall(call.function(), call.name(), literals, call.source()));
    }

    private static List<Condition> foldEach(List<Condition> parts, ExpressionEnvironment environment) {
        return parts.stream().map(part -> fold(part, environment)).toList();
    }

    /** The text of a literal, a final field of a bean or class, an enum constant or a sum of those. Null for all else. */
    static @Nullable String textOf(Operand operand, ExpressionEnvironment environment) {
        if (operand instanceof Operand.Literal literal) {
            return literal.value() instanceof String text ? text : null;
        }
        if (operand instanceof Operand.Compound sum
                && sum.kind() == Operand.Compound.Kind.SUM
                && sum.parts().size() == 2) {
            String left = textOf(sum.parts().get(0), environment);
            String right = textOf(sum.parts().get(1), environment);
            return left == null || right == null ? null : left + right;
        }
        if (!(operand instanceof Operand.Path path && path.steps().get(0) instanceof Step.Property field)) {
            return null;
        }
        Object value = valueOf(path.start(), field.name(), environment);
        int steps = path.steps().size();
        if (value instanceof Enum<?> constant) {
            boolean asksItsName = path.last() instanceof Step.Call call
                    && call.name().equals("name")
                    && call.arguments().isEmpty();
            return steps == 1 || (steps == 2 && asksItsName) ? constant.name() : null;
        }
        return value instanceof String text && steps == 1 ? text : null;
    }

    private static @Nullable Object valueOf(Operand holder, String name, ExpressionEnvironment environment) {
        Object bean = holder instanceof Operand.Bean named ? environment.beans().existing(named.name()) : null;
        try {
            Class<?> type = bean == null ? null : bean.getClass();
            if (holder instanceof Operand.TypeName named) {
                type = ClassUtils.forName(named.name(), environment.classLoader());
            }
            if (type == null || ClassUtils.hasMethod(type, "get" + StringUtils.capitalize(name))) {
                return null;
            }
            Field field = type.getField(name);
            int modifiers = field.getModifiers();
            boolean fixed = Modifier.isFinal(modifiers) && (bean != null || Modifier.isStatic(modifiers));
            return fixed && field.trySetAccessible() ? field.get(bean) : null;
        } catch (ReflectiveOperationException | LinkageError notAField) {
            return null;
        }
    }
}
