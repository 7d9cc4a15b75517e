package dev.authz.core.lint.internal;

import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds requirements that no caller can meet, by trying every kind of caller that they can tell apart. */
public final class Satisfiability {
    private static final int MOST_AUTHORITIES = 10;

    public static final String MESSAGE =
            "Nobody can meet this: no caller gets a grant from the voters, whatever they hold. Correct it, or write denyAll if that is meant.";

    private Satisfiability() {}

    /** False also where that cannot be told, and for a denial that was plainly meant. */
    public static boolean isUnmeetable(Requirement requirement, Engine engine) {
        List<ConfigAttribute> attributes = requirement.getAttributes();
        List<String> authorities = engine.authoritiesIn(attributes);
        boolean hasExpression = attributes.stream().anyMatch(ConfigAttribute::isExpression);
        if (!engine.ownVoters().isEmpty() && !hasExpression && authorities.isEmpty()) {
            // Nothing built in has an opinion, so this is left to a voter of the application's.
            return false;
        }
        if (authorities.size() > MOST_AUTHORITIES
                || attributes.stream().map(List::of).anyMatch(Engine::isDenyAll)) {
            return false;
        }
        return kindsOfCaller(authorities).allMatch(caller -> engine.foresee(requirement, caller) == Truth.FALSE);
    }

    /** Whether all who may pass the given requirements surely pass the other. False also where that cannot be told. */
    public static boolean implies(List<Requirement> given, Requirement other, Engine engine) {
        List<String> texts = textsOf(other);
        if (texts.stream().noneMatch(text -> text.contains("#") || text.contains("returnObject"))
                && given.stream().map(Satisfiability::textsOf).anyMatch(texts::equals)) {
            return true;
        }
        List<String> authorities = Stream.concat(given.stream(), Stream.of(other))
                .flatMap(each -> engine.authoritiesIn(each.getAttributes()).stream())
                .distinct()
                .toList();
        return authorities.size() <= MOST_AUTHORITIES
                && kindsOfCaller(authorities)
                        .allMatch(caller -> engine.foreseeVotes(other, caller) == Truth.TRUE
                                || given.stream().anyMatch(one -> engine.foresee(one, caller) == Truth.FALSE));
    }

    private static List<String> textsOf(Requirement requirement) {
        return requirement.getAttributes().stream()
                .map(ConfigAttribute::getAttribute)
                .toList();
    }

    private static Stream<Authentication> kindsOfCaller(List<String> authorities) {
        int all = (1 << authorities.size()) - 1;
        Stream<Authentication> signedIn = IntStream.rangeClosed(0, all)
                .mapToObj(missing -> BitSet.valueOf(new long[] {all - missing}))
                .map(held -> Authentication.of(
                        "somebody", held.stream().mapToObj(authorities::get).toList()))
                .flatMap(caller -> Stream.of(caller, caller.remembered()));
        return Stream.concat(signedIn, Stream.of(Authentication.anonymous()));
    }
}
