package dev.authz.core.expression.internal.syntax;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A part of an expression that gives a value of any type. */
public sealed interface Operand extends Node {
    /** Throws IllegalArgumentException, with the cause and the remedy, if the text does not parse. */
    static Operand parse(String text) {
        return TreeBuilder.ON_ROOT.operand(SpelSyntax.parse(text));
    }

    /** The texts of those operands that are string literals. */
    static List<String> textsAmong(List<? extends Operand> operands) {
        return operands.stream()
                .flatMap(operand -> operand instanceof Literal literal && literal.value() instanceof String text
                        ? Stream.of(text)
                        : Stream.empty())
                .toList();
    }

    Source source();

    default String text() {
        return source().text();
    }

    default boolean isNull() {
        return this instanceof Literal literal && literal.value() == null;
    }

    default boolean is(Subject.Kind kind) {
        return this instanceof Subject subject && subject.kind() == kind;
    }

    /** The same value, with {@code principal} in place of a leading {@code authentication.principal}. */
    default Operand shortened() {
        if (!(this instanceof Path path
                && path.start().is(Subject.Kind.AUTHENTICATION)
                && path.steps().get(0).reads("principal"))) {
            return this;
        }
        Operand principal = new Subject(Subject.Kind.PRINCIPAL, source());
        List<Step> rest = path.steps().subList(1, path.steps().size());
        return rest.isEmpty() ? principal : new Path(principal, rest, source());
    }

    /** Whether this operand itself, leaving aside its parts, asks who the caller is. */
    default boolean readsCaller() {
        return is(Subject.Kind.AUTHENTICATION)
                || is(Subject.Kind.PRINCIPAL)
                || (this instanceof FunctionCall call && call.function().readsCaller());
    }

    /** Text, a number, true, false or null. */
    record Literal(@Nullable Object value, Source source) implements Operand {}

    /** {@code #name}: a path variable, a method's parameter, or SpEL's own {@code #root} or {@code #this}. */
    record Variable(String name, Source source) implements Operand {
        public boolean isSpelsOwn() {
            return name.equals("root") || name.equals("this");
        }
    }

    /** One of the objects that authz gives to an expression by name. */
    record Subject(Subject.Kind kind, Source source) implements Operand {
        /** Those objects. */
        public enum Kind {
            AUTHENTICATION("authentication"),
            PRINCIPAL("principal"),
            REQUEST("request"),
            RETURN_OBJECT("returnObject"),
            SECURED_BEAN("this");

            public final String word;

            Kind(String word) {
                this.word = word;
            }

            public static @Nullable Kind named(String word) {
                return Stream.of(values())
                        .filter(kind -> kind.word.equals(word))
                        .findFirst()
                        .orElse(null);
            }
        }
    }

    /** {@code @name}, or a factory bean if the name starts with {@code &}. */
    record Bean(String name, Source source) implements Operand {}

    /** {@code T(name)}, or the type after {@code new}. */
    record TypeName(String name, Source source) implements Operand {}

    /**
     * The start of a path that begins with a step, such as {@code owner.name} inside a selection. There it is the element, and
     * elsewhere it is SpEL's root object.
     */
    record Scope(Source source) implements Operand {}

    /**
     * A call of a built-in function, with any arguments.
     *
     * @param name the spelling that was used
     */
    record FunctionCall(BuiltInFunction function, String name, List<Operand> arguments, Source source)
            implements Operand {
        @Override
        public List<Operand> parts() {
            return arguments;
        }
    }

    /** A value and one or more steps from it, such as {@code principal.tenant.id} or {@code @guard.allows(#id)}. */
    record Path(Operand start, List<Step> steps, Source source) implements Operand {
        public Step last() {
            return steps.get(steps.size() - 1);
        }

        /** The path with only its first steps. It keeps the source of the whole, so it is for reading and not for running. */
        public Path upTo(int count) {
            return new Path(start, steps.subList(0, count), source);
        }

        @Override
        public List<Node> parts() {
            return Stream.concat(Stream.<Node>of(start), steps.stream()).toList();
        }
    }

    /** A condition that stands where a value does, as the argument of {@code @guard.allows(#id == 1)}. */
    record Test(Condition condition, Source source) implements Operand {
        @Override
        public List<Condition> parts() {
            return List.of(condition);
        }
    }

    /** Any other operator or construct, which only SpEL evaluates. */
    record Compound(Compound.Kind kind, List<Operand> parts, Source source) implements Operand {
        /** The constructs that some reader of the tree tells apart. */
        public enum Kind {
            /** {@code {a, b}}. */
            LIST,
            /** {@code a + b}. */
            SUM,
            /** {@code a ? b : c}. */
            CHOICE,
            /** {@code a ?: b}. */
            DEFAULT,
            /** {@code a matches b}. */
            MATCHES,
            /** {@code new Type(a, b)}, whose first part is the type. */
            NEW,
            /** {@code a = b}, {@code a++} or {@code a--}. */
            ASSIGNMENT,
            /** {@code #name(a, b)}. */
            SPEL_FUNCTION,
            OTHER
        }
    }
}
