package dev.authz.core.compare.internal;

import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.evaluation.ExpressionAttribute;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.AuthenticatedVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.Vote;
import dev.authz.core.vote.internal.NoRule;
import dev.authz.core.web.internal.PlainRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.springframework.util.ClassUtils;

/**
 * When an engine grants a requirement. It mirrors the three managers and the built-in voters.
 *
 * @param trustsVoters whether a voter of the application's is taken to look only at the attributes that it claims
 */
record Meaning(Engine engine, Set<String> anonymousMayHold, Unknowns unknowns, boolean trustsVoters) {
    /** No two of these hold together, and where none does the voter abstains. */
    private record Votes(int grants, int denies, int fails) {
        static final Votes NONE = new Votes(Diagram.NO, Diagram.NO, Diagram.NO);
    }

    int of(Requirement requirement) {
        VotingSettings voting = engine.voting();
        List<ConfigAttribute> attributes = requirement.getAttributes();
        if (requirement instanceof NoRule) {
            return Diagram.of(!voting.rejectPublicInvocations());
        }
        AccessDecisionManager own = engine.ownManagerFor(requirement).orElse(null);
        if (own != null) {
            String name = requirement instanceof RuleEntry entry
                    ? entry.rule().draft().name()
                    : null;
            return unknowns.value("the manager grants " + textOf(attributes), List.of(own, Objects.toString(name, "")));
        }
        int ifAllAbstain = Diagram.of(voting.allowIfAllAbstain());
        return switch (requirement.getStrategy().orElse(voting.strategy())) {
            case AFFIRMATIVE -> affirmative(votesOn(attributes), ifAllAbstain);
            case CONSENSUS -> consensus(votesOn(attributes), ifAllAbstain, Diagram.of(voting.allowIfTied()));
            case UNANIMOUS -> unanimous(attributes, ifAllAbstain);
        };
    }

    private Diagram diagram() {
        return unknowns.facts().diagram;
    }

    private int any(List<Votes> votes, ToIntFunction<Votes> kind) {
        return votes.stream().mapToInt(kind).reduce(Diagram.NO, diagram()::or);
    }

    private int affirmative(List<Votes> votes, int ifAllAbstain) {
        int granted = diagram().without(ifAllAbstain, any(votes, Votes::denies));
        for (int i = votes.size() - 1; i >= 0; i--) {
            Votes voter = votes.get(i);
            granted = diagram().or(voter.grants(), diagram().without(granted, voter.fails()));
        }
        return granted;
    }

    private int unanimous(List<ConfigAttribute> attributes, int ifAllAbstain) {
        List<Votes> votes = new ArrayList<>();
        attributes.forEach(attribute -> votes.addAll(votesOn(List.of(attribute))));
        int granted = diagram().or(ifAllAbstain, any(votes, Votes::grants));
        return diagram().without(granted, diagram().or(any(votes, Votes::denies), any(votes, Votes::fails)));
    }

    private int consensus(List<Votes> votes, int ifAllAbstain, int tied) {
        int count = votes.size();
        // The outcome for each lead of grants over denies among the voters before, from -count to count.
        int[] outcomes = new int[2 * count + 1];
        Arrays.fill(outcomes, count + 1, outcomes.length, Diagram.YES);
        outcomes[count] = diagram().choose(any(votes, Votes::grants), tied, ifAllAbstain);
        for (Votes voter : votes) {
            int[] later = outcomes;
            outcomes = new int[later.length - 2];
            for (int lead = 1; lead < later.length - 1; lead++) {
                int unlessGranting = diagram().choose(voter.denies(), later[lead - 1], later[lead]);
                outcomes[lead - 1] = diagram().choose(voter.grants(), later[lead + 1], unlessGranting);
            }
        }
        return diagram().without(outcomes[0], any(votes, Votes::fails));
    }

    private List<Votes> votesOn(List<ConfigAttribute> shown) {
        ExpressionMeaning meaning =
                new ExpressionMeaning(unknowns.facts(), engine.environment().hierarchy(), anonymousMayHold, unknowns);
        List<ExpressionMeaning.Value> builtIn = new ArrayList<>();
        for (ConfigAttribute attribute : shown) {
            if (attribute instanceof ExpressionAttribute first) {
                builtIn.add(meaning.of(first.expression().folded()));
                break;
            }
        }
        List<String> roles = shown.stream()
                .filter(engine::isRole)
                .map(ConfigAttribute::getAttribute)
                .toList();
        if (!roles.isEmpty()) {
            builtIn.add(meaning.holdsAny(roles));
        }
        AuthenticatedVoter signIn = new AuthenticatedVoter();
        if (shown.stream().anyMatch(signIn::supports)) {
            builtIn.add(meaning.signIn(
                    caller -> signIn.vote(caller, new PlainRequest("GET", "/", caller, null), shown) == Vote.GRANT));
        }
        List<Votes> votes = new ArrayList<>();
        builtIn.forEach(
                value -> votes.add(new Votes(value.holds(), meaning.not(value).holds(), value.fails())));
        engine.ownVoters().forEach(voter -> votes.add(votesOf(voter, shown)));
        return votes;
    }

    private Votes votesOf(AccessDecisionVoter voter, List<ConfigAttribute> shown) {
        List<ConfigAttribute> heeded =
                trustsVoters ? shown.stream().filter(voter::supports).toList() : shown;
        if (heeded.isEmpty() && claimsAny(voter)) {
            return Votes.NONE;
        }
        // The name of a lambda differs from run to run.
        String name = voter.getName().replaceFirst("(\\$\\$|\\.\\.)Lambda.*", "");
        String on = heeded.isEmpty() ? "" : " " + textOf(heeded);
        int fails = unknowns.failure(on, voter);
        int grants = diagram().without(unknowns.value(name + " grants" + on, voter), fails);
        int denies = unknowns.value(name + " denies" + on, voter);
        return new Votes(grants, diagram().without(denies, diagram().or(grants, fails)), fails);
    }

    /** A voter that claims no attribute must have other reasons to vote. */
    private static boolean claimsAny(AccessDecisionVoter voter) {
        return ClassUtils.getMethod(ClassUtils.getUserClass(voter), "supports", ConfigAttribute.class)
                        .getDeclaringClass()
                != AccessDecisionVoter.class;
    }

    /** As written, since the application's code sees the text, and with what the variables stand for. */
    private String textOf(List<ConfigAttribute> attributes) {
        String text = attributes.stream().map(ConfigAttribute::getAttribute).collect(Collectors.joining(", "));
        return unknowns.bound(text).equals(text) ? text : text + " as " + unknowns.bound(text);
    }
}
