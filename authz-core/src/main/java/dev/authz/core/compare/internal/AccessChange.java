package dev.authz.core.compare.internal;

import dev.authz.core.compare.Comparison;
import dev.authz.core.identity.Authentication;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Who passes one requirement and not another.
 *
 * @param strength how much the example proves
 */
record AccessChange(
        Strength strength,
        Authentication caller,
        @Nullable String address,
        Comparison.Outcome passing,
        Comparison.Outcome failing) {
    enum Strength {
        /** Whatever the unknowns are. */
        SURE,
        /** For some of their values. */
        POSSIBLE,
        /** Only where one of them throws. */
        BY_FAILURE
    }

    /** The plainest caller who shows it, or null if there is nobody. */
    static @Nullable AccessChange between(int passing, int failing, Facts facts) {
        Diagram diagram = facts.diagram;
        int changed = diagram.without(passing, failing);
        if (changed == Diagram.NO) {
            return null;
        }
        IntPredicate notTheCaller = facts.among(Facts.Kind.UNKNOWN, Facts.Kind.FAILURE, Facts.Kind.ADDRESS);
        IntPredicate failures = facts.among(Facts.Kind.FAILURE);
        int anywhere = diagram.always(changed, notTheCaller);
        int sure = anywhere != Diagram.NO
                ? anywhere
                : diagram.always(changed, facts.among(Facts.Kind.UNKNOWN, Facts.Kind.FAILURE));
        int possible = diagram.unless(changed, failures);
        int telling = diagram.and(
                possible,
                diagram.or(diagram.always(passing, notTheCaller), diagram.always(diagram.not(failing), notTheCaller)));
        int chosen = firstOf(sure, telling, possible, changed);
        BitSet example = diagram.example(
                firstOf(diagram.without(chosen, facts.signedIn), diagram.without(chosen, facts.remembered), chosen));

        return new AccessChange(
                sure != Diagram.NO ? Strength.SURE : possible != Diagram.NO ? Strength.POSSIBLE : Strength.BY_FAILURE,
                facts.callerOf(example),
                anywhere != Diagram.NO ? null : facts.addressOf(example),
                outcome(passing, example, diagram, notTheCaller),
                outcome(failing, example, diagram, notTheCaller));
    }

    private static Comparison.Outcome outcome(int granted, BitSet example, Diagram diagram, IntPredicate unknowns) {
        if (diagram.holds(diagram.always(granted, unknowns), example)) {
            return Comparison.Outcome.GRANTED;
        }
        boolean denied = diagram.holds(diagram.always(diagram.not(granted), unknowns), example);
        return denied ? Comparison.Outcome.DENIED : Comparison.Outcome.DEPENDS;
    }

    private static int firstOf(int... functions) {
        return Arrays.stream(functions)
                .filter(function -> function != Diagram.NO)
                .findFirst()
                .orElseThrow();
    }
}
