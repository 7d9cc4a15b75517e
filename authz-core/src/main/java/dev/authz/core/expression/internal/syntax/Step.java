package dev.authz.core.expression.internal.syntax;

import java.util.List;
import java.util.Set;
import org.springframework.util.StringUtils;

/** One link of a {@link Operand.Path}, which leads from the value before it to the next. */
public sealed interface Step extends Node {
    /** Whether this step reads the property, by its name or through its getter. */
    default boolean reads(String property) {
        return (this instanceof Property read && read.name().equals(property))
                || (this instanceof Call call
                        && call.arguments().isEmpty()
                        && call.name().equals("get" + StringUtils.capitalize(property)));
    }

    /** {@code .name}, or {@code ?.name} if it is null-safe. */
    record Property(String name, boolean nullSafe, Source source) implements Step {}

    /** {@code .name(arguments)}, or {@code ?.name(arguments)} if it is null-safe. */
    record Call(String name, List<Operand> arguments, boolean nullSafe) implements Step {
        private static final Set<String> COMPARING =
                Set.of("equals", "contains", "containsAll", "containsKey", "containsValue");

        /** Whether authz makes a method of this name compare as {@code ==} does. */
        public static boolean compares(String method) {
            return COMPARING.contains(method);
        }

        public boolean compares() {
            return compares(name);
        }

        @Override
        public List<Operand> parts() {
            return arguments;
        }
    }

    /**
     * {@code [key]}.
     *
     * @param bareWord whether the key is one word without quotes, which SpEL takes for text if it indexes a map
     */
    record Index(Operand key, boolean bareWord) implements Step {
        @Override
        public List<Operand> parts() {
            return List.of(key);
        }
    }

    /** A selection such as {@code .?[body]} or a projection, which evaluates its body for each element. */
    record Each(Operand body) implements Step {
        @Override
        public List<Operand> parts() {
            return List.of(body);
        }
    }

    /** {@code .#name}. SpEL allows a variable after a dot, and goes on from that variable. */
    record Jump(Operand target) implements Step {
        @Override
        public List<Operand> parts() {
            return List.of(target);
        }
    }
}
