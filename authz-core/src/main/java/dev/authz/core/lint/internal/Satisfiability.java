package dev.authz.core.lint.internal;

import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.evaluation.ExpressionAttribute;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import java.util.BitSet;
import java.util.List;

/** Finds requirements that no caller can meet, by trying every kind of caller that they can tell apart. */
public final class Satisfiability {
    private static final int MOST_AUTHORITIES = 10;

    public static final String MESSAGE =
            "Nobody can meet this: no caller gets a grant from the voters, whatever they hold. Correct it, or write denyAll if that is meant.";

    private Satisfiability() {}

    /** False also where that cannot be told, and for a denial that was plainly meant. */
    public static boolean isUnmeetable(Requirement requirement, Engine engine) {
        List<String> authorities = engine.authoritiesIn(requirement.getAttributes());
        if (!engine.ownVoters().isEmpty()
                && requirement.getAttributes().stream().noneMatch(ConfigAttribute::isExpression)
                && authorities.isEmpty()) {
            // Nothing built in has an opinion, so this is left to a voter of the application's.
            return false;
        }
        if (authorities.size() > MOST_AUTHORITIES
                || requirement.getAttributes().stream()
                        .anyMatch(attribute -> attribute instanceof ExpressionAttribute written
                                && written.expression().isDenyAll())) {
            return false;
        }
        for (int subset = (1 << authorities.size()) - 1; subset >= 0; subset--) {
            Authentication caller = Authentication.of(
                    "somebody",
                    BitSet.valueOf(new long[] {subset}).stream()
                            .mapToObj(authorities::get)
                            .toList());
            if (engine.foresee(requirement, caller) != Truth.FALSE
                    || engine.foresee(requirement, caller.remembered()) != Truth.FALSE) {
                return false;
            }
        }
        return engine.foresee(requirement, Authentication.anonymous()) == Truth.FALSE;
    }
}
