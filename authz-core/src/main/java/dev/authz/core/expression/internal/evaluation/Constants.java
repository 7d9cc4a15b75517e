package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.ExpressionEnvironment;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.OpPlus;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.StringLiteral;
import org.springframework.expression.spel.ast.TypeReference;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Reads the arguments that are as fixed as a literal, without running code of the application's. */
final class Constants {
    private Constants() {}

    /** The text of a literal, a final field of a bean or class, an enum constant or a sum of those. Null for all else. */
    static @Nullable String textOf(SpelNode node, ExpressionEnvironment environment) {
        if (node instanceof StringLiteral literal) {
            return (String) literal.getLiteralValue().getValue();
        }
        if (node instanceof OpPlus && node.getChildCount() == 2) {
            String left = textOf(node.getChild(0), environment);
            String right = textOf(node.getChild(1), environment);
            return left == null || right == null ? null : left + right;
        }
        Object value = node instanceof CompoundExpression && node.getChild(1) instanceof PropertyOrFieldReference field
                ? valueOf(node.getChild(0), field.getName(), environment)
                : null;
        if (value instanceof Enum<?> constant) {
            return node.getChildCount() == 2
                            || (node.getChildCount() == 3
                                    && node.getChild(2).toStringAST().equals("name()"))
                    ? constant.name()
                    : null;
        }
        return value instanceof String text && node.getChildCount() == 2 ? text : null;
    }

    private static @Nullable Object valueOf(SpelNode holder, String name, ExpressionEnvironment environment) {
        Object bean = holder instanceof BeanReference
                ? environment.beans().existing(holder.toStringAST().replaceAll("[@']", ""))
                : null;
        try {
            Class<?> type = bean != null
                    ? bean.getClass()
                    : holder instanceof TypeReference
                            ? ClassUtils.forName(holder.getChild(0).toStringAST(), environment.classLoader())
                            : null;
            if (type == null || ClassUtils.hasMethod(type, "get" + StringUtils.capitalize(name))) {
                return null;
            }
            Field field = type.getField(name);
            return Modifier.isFinal(field.getModifiers())
                            && (bean != null || Modifier.isStatic(field.getModifiers()))
                            && field.trySetAccessible()
                    ? field.get(bean)
                    : null;
        } catch (ReflectiveOperationException | LinkageError notAField) {
            return null;
        }
    }
}
