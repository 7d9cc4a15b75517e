package dev.authz.core.vote;

import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.internal.RuleListMember;
import dev.authz.core.vote.internal.Verdict;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Words a decision from what was recorded while it was made. */
record Explanation(Decision decision, Requirement requirement) {
    private static final int AUTHORITIES_SHOWN = 20;

    List<Ballot> ballots() {
        VoterList voters = decision.voters;
        if (voters == null) {
            return List.of();
        }
        List<Ballot> ballots = new ArrayList<>();
        for (int i = 0; i < decision.verdicts.length; i++) {
            Verdict verdict = decision.verdicts[i];
            List<ConfigAttribute> shown = shown(voters, i);
            String voter = voters.name(i % voters.size());
            Vote vote = verdict == null ? null : verdict.vote();
            ballots.add(new Ballot(voter, shown, vote, verdict == null ? "" : verdict.reason(shown)));
        }
        return List.copyOf(ballots);
    }

    private List<ConfigAttribute> shown(VoterList voters, int turn) {
        List<ConfigAttribute> all = requirement.getAttributes();
        return voters.strategy == Strategy.UNANIMOUS ? List.of(all.get(turn / voters.size())) : all;
    }

    String text() {
        Invocation invocation = decision.getInvocation();
        Authentication caller = identified(invocation);
        List<Ballot> ballots = ballots();
        List<String> lines = new ArrayList<>();
        String version =
                decision.getRulesVersion().map(", rules version "::concat).orElse("");
        lines.add((decision.isGranted() ? "GRANTED " : "DENIED ") + Text.clipped(invocation.describe()) + " for "
                + nameOf(caller) + ": " + requirement.describe() + tally(ballots) + version);
        String holdings = caller == null ? "" : "; " + nameOf(caller) + " holds " + authoritiesOf(caller);
        for (Ballot ballot : ballots) {
            String reason = ballot.reason().isEmpty() ? "" : ": " + ballot.reason();
            if (ballot.vote() == Vote.GRANT) {
                lines.add(ballot.voter() + " granted" + reason);
            } else if (ballot.vote() == Vote.DENY) {
                lines.add(ballot.voter() + " denied" + reason + holdings);
            }
        }
        lines.addAll(silentVoters(ballots));
        lines.addAll(deciderOtherThanVotes(ballots));
        if (!decision.isGranted() && caller != null) {
            nearMisses(caller).forEach(miss -> lines.add("Near miss: " + miss));
        }
        return lines.stream().map(Text::oneLine).collect(Collectors.joining("\n  "));
    }

    private String tally(List<Ballot> ballots) {
        return decision.getStrategy()
                .map(strategy -> ", " + strategy + ", " + count(ballots, Vote.GRANT) + " for and "
                        + count(ballots, Vote.DENY) + " against")
                .orElse("");
    }

    private static long count(List<Ballot> ballots, Vote vote) {
        return ballots.stream().filter(ballot -> ballot.vote() == vote).count();
    }

    private static List<String> silentVoters(List<Ballot> ballots) {
        Set<String> abstained = new LinkedHashSet<>();
        Set<String> notAsked = new LinkedHashSet<>();
        Set<String> voted = new HashSet<>();
        for (Ballot ballot : ballots) {
            (ballot.vote() == null ? notAsked : ballot.vote() == Vote.ABSTAIN ? abstained : voted).add(ballot.voter());
        }
        notAsked.removeAll(abstained);
        notAsked.removeAll(voted);
        abstained.removeAll(voted);
        List<String> lines = new ArrayList<>();
        if (!abstained.isEmpty()) {
            lines.add("Abstained: " + String.join(", ", abstained));
        }
        if (!notAsked.isEmpty()) {
            lines.add("Not asked: " + String.join(", ", notAsked));
        }
        return lines;
    }

    private List<String> deciderOtherThanVotes(List<Ballot> ballots) {
        if (decision.voters == null) {
            return List.of(Objects.requireNonNull(decision.verdicts[0]).reason(List.of()));
        }
        if (Arrays.stream(decision.verdicts).anyMatch(verdict -> verdict != null && verdict.failed())) {
            return List.of("A voter that fails denies the whole decision");
        }
        long grants = count(ballots, Vote.GRANT);
        if (grants != count(ballots, Vote.DENY)) {
            return List.of();
        }
        if (grants == 0) {
            return List.of("All voters abstained, and allow-if-all-abstain is " + decision.isGranted());
        }
        return decision.voters.strategy == Strategy.CONSENSUS
                ? List.of("The votes are tied, and allow-if-tied is " + decision.isGranted())
                : List.of();
    }

    private Set<String> nearMisses(Authentication caller) {
        Set<String> misses = new LinkedHashSet<>();
        VoterList voters = decision.voters;
        for (int i = 0; voters != null && i < decision.verdicts.length; i++) {
            Verdict verdict = decision.verdicts[i];
            if (verdict != null) {
                for (String wanted : verdict.wanted(shown(voters, i))) {
                    addMisspellings(caller, wanted, voters.rolePrefix(), misses);
                }
            }
        }
        if (requirement instanceof RuleListMember listed) {
            listed.nearMiss(decision.getInvocation()).ifPresent(misses::add);
        }
        return misses;
    }

    /** Spots an authority that the caller holds in all but spelling. */
    private static void addMisspellings(Authentication caller, String wanted, String rolePrefix, Set<String> misses) {
        if (caller.holdsDirectly(wanted)) {
            return;
        }
        for (String held : caller.getAuthorities()) {
            if (held.strip().equalsIgnoreCase(wanted)) {
                misses.add(
                        "holds \"" + held + "\" where \"" + wanted + "\" is asked for; letter case and spaces matter");
            } else if (held.equalsIgnoreCase(rolePrefix + wanted)) {
                misses.add("holds the role " + held + " where the authority " + wanted + " is asked for; hasRole('"
                        + held.substring(rolePrefix.length()) + "') would ask for the role");
            } else if (wanted.equalsIgnoreCase(rolePrefix + held)) {
                misses.add("holds the authority " + held + " where the role " + wanted + " is asked for; hasAuthority('"
                        + held + "') would ask for the authority");
            }
        }
    }

    /** A decision may have been denied just because the caller could not be identified. */
    private static @Nullable Authentication identified(Invocation invocation) {
        try {
            return invocation.getCaller();
        } catch (RuntimeException e) {
            return null;
        }
    }

    private static String nameOf(@Nullable Authentication caller) {
        if (caller == null) {
            return "an unidentified caller";
        }
        return caller.isAnonymous() ? "anonymous" : Text.clipped(caller.getName());
    }

    private static String authoritiesOf(Authentication caller) {
        Set<String> held = caller.getAuthorities();
        String listed =
                held.stream().limit(AUTHORITIES_SHOWN).map(Text::clipped).collect(Collectors.joining(", "));
        return (held.isEmpty() ? "no authority" : listed)
                + (held.size() > AUTHORITIES_SHOWN ? " and " + (held.size() - AUTHORITIES_SHOWN) + " more" : "")
                + (caller.isRememberMe() ? ", and is only remembered" : "");
    }
}
