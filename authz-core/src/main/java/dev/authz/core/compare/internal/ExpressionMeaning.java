package dev.authz.core.compare.internal;

import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.expression.internal.syntax.Step;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.IdentityAccess;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * When a condition holds, and when it throws. A failure denies and evaluation stops early, so the order of its parts can matter.
 *
 * @param unknowns gives the value of what cannot be looked into
 * @param anonymousMayHold the unusual authorities that Spring Security may give to an anonymous caller
 */
record ExpressionMeaning(Facts facts, RoleHierarchy hierarchy, Set<String> anonymousMayHold, Unknowns unknowns) {
    /** Two functions of the diagram, which are never true together. */
    record Value(int holds, int fails) {}

    private static Value sure(int holds) {
        return new Value(holds, Diagram.NO);
    }

    Value of(Condition condition) {
        return of(condition, false);
    }

    private Value of(Condition condition, boolean negated) {
        if (condition instanceof Condition.Constant constant) {
            return sure(Diagram.of(constant.value()));
        }
        if (condition instanceof Condition.SignIn signIn) {
            return signIn(signIn.test());
        }
        if (condition instanceof Condition.HoldsAny holds) {
            return holdsAny(holds.authorities(hierarchy));
        }
        if (condition instanceof Condition.FromAddress from) {
            return sure(unknowns.inWords() ? unknowns.value(from.text(), "") : facts.fromAddress(from.range()));
        }
        if (condition instanceof Condition.Not not) {
            return not(of(not.inner(), !negated));
        }
        if (condition instanceof Condition.And and) {
            return and.parts().stream().map(part -> of(part, negated)).reduce(sure(Diagram.YES), this::and);
        }
        if (condition instanceof Condition.Or or) {
            return not(or.parts().stream().map(part -> not(of(part, negated))).reduce(sure(Diagram.YES), this::and));
        }
        return unknown((Condition.OnValues) condition, negated);
    }

    Value signIn(Predicate<Authentication> test) {
        return sure(facts.bySignIn(List.of(), caller -> Diagram.of(test.test(caller))));
    }

    Value holdsAny(List<String> authorities) {
        Diagram diagram = facts.diagram;
        int holds = Diagram.NO;
        for (String wanted : authorities) {
            for (String held : Stream.concat(Stream.of(wanted), hierarchy.above(wanted).stream())
                    .toList()) {
                boolean usual = Authentication.anonymous().holdsDirectly(held);
                int anonymous = anonymousMayHold.isEmpty() || !(usual || anonymousMayHold.contains(held))
                        ? Diagram.of(usual)
                        : facts.of(Facts.Kind.UNKNOWN, "an anonymous caller holds " + held);
                holds = diagram.or(diagram.or(facts.holds(held), diagram.without(anonymous, facts.signedIn)), holds);
            }
            if (IdentityAccess.graphOf(hierarchy).isOpaque()) {
                holds = diagram.or(unknowns.value("the hierarchy gives " + wanted, ""), holds);
            }
        }
        return sure(holds);
    }

    private Value unknown(Condition.OnValues condition, boolean negated) {
        String bound = unknowns.bound(condition.text());
        String shape = condition.value().source().shape();
        boolean neverThrows = condition instanceof Condition.Compare compare
                && compare.isEquality()
                && compare.parts().stream().allMatch(this::isPlainText);
        int fails =
                neverThrows ? Diagram.NO : unknowns.failure(bound, List.of(shape, condition.comparesStrictly(negated)));
        int value = unknowns.value(bound, shape);
        // In words, a failure is named only where it makes a difference to being false.
        return unknowns.inWords()
                ? new Value(value, facts.diagram.without(fails, value))
                : new Value(facts.diagram.without(value, fails), fails);
    }

    /** A string literal, a plain variable or {@code authentication.name}. */
    private boolean isPlainText(Operand operand) {
        return (operand instanceof Operand.Literal literal && literal.value() instanceof String)
                || (operand instanceof Operand.Variable variable
                        && !variable.isSpelsOwn()
                        && !unknowns.lacksOwnSegment(variable.name()))
                || (operand instanceof Operand.Path path
                        && path.start().is(Operand.Subject.Kind.AUTHENTICATION)
                        && path.steps().size() == 1
                        && path.last() instanceof Step.Property property
                        && property.name().equals("name")
                        && !property.nullSafe());
    }

    private Value and(Value left, Value right) {
        Diagram diagram = facts.diagram;
        return new Value(
                diagram.and(left.holds(), right.holds()), diagram.choose(left.holds(), right.fails(), left.fails()));
    }

    Value not(Value inner) {
        return new Value(facts.diagram.not(facts.diagram.or(inner.holds(), inner.fails())), inner.fails());
    }
}
