package dev.authz.core.expression.internal.check;

import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Node;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.expression.internal.syntax.Step;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What an expression takes {@code returnObject} for, where a method returns a wrapper such as a future. If it uses the result
 * in several ways, the one that is listed last here counts.
 */
public enum ResultUse {
    /** It does not read the result. */
    NONE,
    /** It only asks whether there is a result. */
    NULL_TEST,
    /** It reads the value that the wrapper will give. */
    VALUE,
    /** It reads the wrapper itself. */
    WRAPPER;

    private static final Set<String> UNWRAPPING =
            Set.of("get", "join", "getNow", "resultNow", "block", "blockOptional", "toFuture", "call");
    private static final Set<String> STATES_OF_A_FUTURE = Set.of("done", "cancelled", "completedExceptionally");

    public static ResultUse of(Condition tree, Class<?> wrapper, Class<?> value, Beans beans) {
        if (tree.find(Operand.Path.class).anyMatch(path -> handsOverWrapper(path, wrapper, beans))) {
            return WRAPPER;
        }
        List<List<Step>> paths = pathsFromResult(tree).toList();
        boolean readsValue = paths.stream()
                .anyMatch(steps -> !steps.isEmpty() && has(value, steps.get(0)) && !has(wrapper, steps.get(0)));
        return paths.stream()
                .map(steps -> !steps.isEmpty() && readsWrapper(steps, wrapper, value, readsValue) ? WRAPPER : VALUE)
                .max(Comparator.naturalOrder())
                .orElseGet(() -> asWhole(tree));
    }

    /** Whether the expression takes the body of a response entity for a value, and not for the wrapper that it is. */
    public static boolean takesBodyForValue(Condition tree, Class<?> wrapper) {
        return pathsFromResult(tree)
                .anyMatch(steps -> !steps.isEmpty()
                        && steps.get(0).reads("body")
                        && (steps.size() == 1 || !has(wrapper, steps.get(1))));
    }

    private static boolean isResult(Node node) {
        return node instanceof Operand operand && operand.is(Operand.Subject.Kind.RETURN_OBJECT);
    }

    /** The steps that follow {@code returnObject} or {@code #root.returnObject}, for each path through the result. */
    private static Stream<List<Step>> pathsFromResult(Condition tree) {
        return tree.find(Operand.Path.class).flatMap(path -> {
            List<Step> steps = path.steps();
            return IntStream.rangeClosed(0, steps.size())
                    .filter(i ->
                            i == 0 ? isResult(path.start()) : steps.get(i - 1).reads("returnObject"))
                    .mapToObj(i -> steps.subList(i, steps.size()));
        });
    }

    /** The use where no step follows the result. */
    private static ResultUse asWhole(Node node) {
        if (node instanceof Condition.Compare compare
                && compare.isEquality()
                && compare.parts().stream().anyMatch(Operand::isNull)
                && compare.parts().stream().anyMatch(ResultUse::isResult)) {
            return NULL_TEST;
        }
        return node.parts().stream()
                .map(ResultUse::asWhole)
                .max(Comparator.naturalOrder())
                .orElse(isResult(node) ? VALUE : NONE);
    }

    private static boolean readsWrapper(List<Step> steps, Class<?> wrapper, Class<?> value, boolean readsValue) {
        Step member = steps.get(0);
        // A future of an Optional has two get methods, and the other members in use tell which is meant.
        boolean unwraps = member instanceof Step.Call call
                && UNWRAPPING.contains(call.name())
                && !readsValue
                && (steps.size() == 1 || has(value, steps.get(1)));
        // A name that both have, as state is since Java 19, is the value's. So is a property if the value's type is
        // unknown.
        boolean valuesOwn = has(value, member)
                || (value == Object.class
                        && member instanceof Step.Property property
                        && Stream.of("java.", "reactor.").anyMatch(wrapper.getName()::startsWith)
                        && !STATES_OF_A_FUTURE.contains(property.name()));
        return has(wrapper, member) && (unwraps || !valuesOwn);
    }

    private static boolean has(Class<?> type, Step member) {
        return member instanceof Step.Call call
                ? !MemberLookup.methods(type, call.name(), call.arguments().size())
                        .isEmpty()
                : member instanceof Step.Property property && MemberLookup.property(type, property.name()) != null;
    }

    /** Whether the result is handed to a bean's method that asks for the wrapper by its type. */
    private static boolean handsOverWrapper(Operand.Path path, Class<?> wrapper, Beans beans) {
        if (!(path.start() instanceof Operand.Bean named && path.steps().get(0) instanceof Step.Call call)) {
            return false;
        }
        Class<?> bean = beans.typeOf(named.name());
        List<Operand> arguments = call.arguments();
        List<Method> overloads = bean == null ? List.of() : MemberLookup.methods(bean, call.name(), arguments.size());
        return IntStream.range(0, arguments.size())
                .filter(i -> isResult(arguments.get(i)))
                .anyMatch(i -> overloads.stream()
                        .filter(method -> i < method.getParameterCount())
                        .map(method -> method.getParameterTypes()[i])
                        .anyMatch(type -> type != Object.class && type.isAssignableFrom(wrapper)));
    }
}
