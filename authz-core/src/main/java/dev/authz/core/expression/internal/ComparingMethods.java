package dev.authz.core.expression.internal;

import dev.authz.core.expression.internal.syntax.Step;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.AccessException;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.MethodExecutor;
import org.springframework.expression.TypedValue;
import org.springframework.expression.spel.support.BooleanTypedValue;
import org.springframework.expression.spel.support.ReflectiveMethodExecutor;
import org.springframework.expression.spel.support.ReflectiveMethodResolver;

/** Finds methods as SpEL does, and has {@code equals} and {@code contains} compare as {@code ==} does. */
public class ComparingMethods extends ReflectiveMethodResolver {
    @Override
    public @Nullable MethodExecutor resolve(
            EvaluationContext context, Object target, String name, List<TypeDescriptor> argumentTypes)
            throws AccessException {
        ReflectiveMethodExecutor found = (ReflectiveMethodExecutor) super.resolve(context, target, name, argumentTypes);
        return found == null ? null : around(found.getMethod(), found);
    }

    protected MethodExecutor around(Method method, MethodExecutor executor) {
        if (!Step.Call.compares(method.getName()) || method.getParameterCount() != 1) {
            return executor;
        }
        return (context, target, arguments) -> {
            TypedValue result = executor.execute(context, target, arguments);
            return Boolean.FALSE.equals(result.getValue())
                            && holdsAcrossTypes(context, target, method.getName(), arguments[0])
                    ? BooleanTypedValue.TRUE
                    : result;
        };
    }

    private static boolean holdsAcrossTypes(
            EvaluationContext context, Object target, String name, @Nullable Object argument) {
        if (name.equals("equals")) {
            return isAmong(context, argument, List.of(target));
        }
        if (target instanceof Map<?, ?> map) {
            return isAmong(context, argument, name.equals("containsKey") ? map.keySet() : map.values());
        }
        if (!(target instanceof Collection<?> all)) {
            return false;
        }
        return (name.equals("containsAll") && argument instanceof Collection<?> wanted)
                ? wanted.stream().allMatch(each -> all.contains(each) || isAmong(context, each, all))
                : isAmong(context, argument, all);
    }

    private static boolean isAmong(EvaluationContext context, @Nullable Object value, Collection<?> all) {
        if (value == null) {
            return false;
        }
        // Among values of several kinds, as claims are, one that could be equal shows that the test is no slip.
        Object unfit = null;
        boolean anyFits = false;
        for (Object each : all) {
            if (each == null) {
                continue;
            }
            // A set may be large, and has looked among its own kind already.
            if (all instanceof Set && each.getClass() == value.getClass()) {
                return false;
            }
            boolean mixed = (each instanceof Number && value instanceof Number)
                    || Comparisons.areMixed(each.getClass(), value.getClass());
            if (mixed && !Comparisons.canEqual(each, value)) {
                unfit = each;
            } else if (mixed && Comparisons.areEqual(context, each, value)) {
                return true;
            } else {
                anyFits = true;
            }
        }
        return !anyFits && unfit != null && Comparisons.areEqual(context, unfit, value);
    }
}
