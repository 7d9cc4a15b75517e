package dev.authz.core.expression.internal.syntax;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A part of an expression that is true or false. */
public sealed interface Condition extends Node {
    /** Throws IllegalArgumentException, with the cause and the remedy, if the text does not parse. */
    static Condition parse(String text) {
        return of(Operand.parse(text));
    }

    /** What an operand tests when it stands where true or false is needed. */
    static Condition of(Operand operand) {
        if (operand instanceof Operand.Test test) {
            return test.condition();
        }
        if (operand instanceof Operand.Literal literal && literal.value() instanceof Boolean value) {
            return new Constant(value);
        }
        if (operand instanceof Operand.FunctionCall call) {
            return call.function().conditionFor(call);
        }
        return operand instanceof Operand.Path path && path.last() instanceof Step.Call call && call.compares()
                ? new Contains(path)
                : new Opaque(operand);
    }

    /** One spelling for all the ways to type this condition. Access files store it, so it must not change. */
    String text();

    private static String nested(Condition part) {
        return part instanceof And || part instanceof Or ? "(" + part.text() + ")" : part.text();
    }

    /** {@code permitAll} or {@code denyAll}, also written true and false. */
    record Constant(boolean value) implements Condition {
        @Override
        public String text() {
            return value ? "permitAll" : "denyAll";
        }
    }

    /** Evaluated from left to right, until a part is false. */
    record And(List<Condition> parts) implements Condition {
        @Override
        public String text() {
            return parts.stream().map(Condition::nested).collect(Collectors.joining(" and "));
        }
    }

    /** Evaluated from left to right, until a part is true. */
    record Or(List<Condition> parts) implements Condition {
        @Override
        public String text() {
            return parts.stream().map(Condition::nested).collect(Collectors.joining(" or "));
        }
    }

    /** The opposite of another condition. */
    record Not(Condition inner) implements Condition {
        @Override
        public List<Condition> parts() {
            return List.of(inner);
        }

        @Override
        public String text() {
            return "!" + nested(inner);
        }
    }

    /** A built-in function whose arguments are all string literals, so that its meaning is known when it is loaded. */
    sealed interface BuiltIn extends Condition {
        Operand.FunctionCall call();

        @Override
        default List<Operand> parts() {
            return List.of(call());
        }

        @Override
        default String text() {
            return call().function().spelledWith(Operand.textsAmong(call().arguments()));
        }
    }

    /** A test of how the caller signed in, such as {@code authenticated}. */
    record SignIn(Operand.FunctionCall call, Predicate<Authentication> test) implements BuiltIn {}

    /** The caller holds one of some roles or authorities. */
    record HoldsAny(Operand.FunctionCall call) implements BuiltIn {
        public List<String> authorities(RoleHierarchy hierarchy) {
            return call.function().authorities(Operand.textsAmong(call.arguments()), hierarchy);
        }
    }

    /** The request comes from an address in the range. */
    record FromAddress(Operand.FunctionCall call, IpRange range) implements BuiltIn {
        /** Whether an IPv4 range is written in IPv6's form, as in {@code ::ffff:10.0.0.0/104}. */
        public boolean isMappedIpv4() {
            return range.network().length == 4 && text().contains(":");
        }
    }

    /** A condition that reads values, such as a variable, the principal or what a bean returns. */
    sealed interface OnValues extends Condition {
        /** The same condition as an operand, which gives true or false if all is well. */
        Operand value();

        @Override
        default List<Operand> parts() {
            return List.of(value());
        }

        @Override
        default String text() {
            return value().text();
        }

        /**
         * Whether comparing two values that can never be equal must fail the decision. It need not where that can only make
         * this condition false, and being false can only deny.
         */
        default boolean comparesStrictly(boolean negated) {
            long tests = find(Compare.class).filter(Compare::isEquality).count()
                    + find(Step.Call.class).filter(Step.Call::compares).count();
            boolean wantsEqual = this instanceof Contains
                    || (this instanceof Compare compare && compare.relation() == Relation.EQUAL);
            return negated || !wantsEqual || tests > 1;
        }
    }

    /** What a {@link Compare} asks of its two sides. */
    enum Relation {
        EQUAL("=="),
        NOT_EQUAL("!="),
        LESS("<"),
        AT_MOST("<="),
        GREATER(">"),
        AT_LEAST(">=");

        public final String symbol;

        Relation(String symbol) {
            this.symbol = symbol;
        }
    }

    /** Two values with an operator such as {@code ==} between them. */
    record Compare(Operand left, Relation relation, Operand right, Source source) implements OnValues {
        public boolean isEquality() {
            return relation == Relation.EQUAL || relation == Relation.NOT_EQUAL;
        }

        @Override
        public Operand value() {
            return new Operand.Test(this, source);
        }

        @Override
        public List<Operand> parts() {
            return List.of(left, right);
        }
    }

    /** A path that ends in a call of {@code contains}, {@code equals} or another method that {@link Step.Call#compares()}. */
    record Contains(Operand.Path value) implements OnValues {}

    /** Any other value that should be true or false, such as a call of a bean. */
    record Opaque(Operand value) implements OnValues {}
}
