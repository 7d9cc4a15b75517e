package dev.authz.core.compare.internal;

import dev.authz.core.expression.internal.Reading;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.IdentityAccess;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * When an expression holds, and when it throws. A failure denies and evaluation stops early, so the order of its parts can matter.
 *
 * @param unknowns gives the value of what cannot be looked into
 * @param anonymousMayHold the unusual authorities that another library may give to an anonymous caller
 */
record ExpressionMeaning(Facts facts, RoleHierarchy hierarchy, Set<String> anonymousMayHold, Unknowns unknowns)
        implements Reading<ExpressionMeaning.Value> {
    /** The two never hold together. */
    record Value(int holds, int fails) {}

    private static Value sure(int holds) {
        return new Value(holds, Diagram.NO);
    }

    @Override
    public Value constant(boolean value) {
        return sure(Diagram.of(value));
    }

    @Override
    public Value signIn(Predicate<Authentication> test) {
        return sure(facts.signIn(test));
    }

    @Override
    public Value holdsAny(List<String> authorities) {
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

    @Override
    public Value fromAddress(String text, byte[] network, int bits) {
        return sure(unknowns.inWords() ? unknowns.value(text, "") : facts.fromAddress(network, bits));
    }

    @Override
    public Value unknown(String text, String structure, boolean strict) {
        String bound = unknowns.bound(text);
        int fails = unknowns.failure(bound, List.of(structure, strict));
        int value = unknowns.value(bound, structure);
        // In words, a failure is named only where it makes a difference to being false.
        return unknowns.inWords()
                ? new Value(value, facts.diagram.without(fails, value))
                : new Value(facts.diagram.without(value, fails), fails);
    }

    @Override
    public Value and(Value left, Value right) {
        Diagram diagram = facts.diagram;
        return new Value(
                diagram.and(left.holds(), right.holds()), diagram.choose(left.holds(), right.fails(), left.fails()));
    }

    @Override
    public Value or(Value left, Value right) {
        return not(and(not(left), not(right)));
    }

    @Override
    public Value not(Value inner) {
        return new Value(facts.diagram.not(facts.diagram.or(inner.holds(), inner.fails())), inner.fails());
    }
}
