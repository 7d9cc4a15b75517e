package dev.authz.core.vote;

import dev.authz.core.vote.internal.NoRule;
import dev.authz.core.vote.internal.RuleListMember;
import dev.authz.core.vote.internal.Verdict;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The outcome for one invocation, with all that led to it. It is put into words only when asked. */
public final class Decision {
    private final boolean granted;
    private final Invocation invocation;
    private final Requirement requirement;
    // Null when no votes were counted; the one verdict then holds the reason.
    final @Nullable VoterList voters;
    // In the order of asking, and null from the first voter who was not asked.
    final @Nullable Verdict[] verdicts;

    Decision(
            boolean granted,
            Invocation invocation,
            Requirement requirement,
            @Nullable VoterList voters,
            @Nullable Verdict[] verdicts) {
        this.granted = granted;
        this.invocation = invocation;
        this.requirement = requirement;
        this.voters = voters;
        this.verdicts = verdicts;
    }

    /** A grant made without counting votes, as a custom manager may. */
    public static Decision granted(Invocation invocation, Requirement requirement, String reason) {
        return new Decision(true, invocation, requirement, null, new Verdict[] {Verdict.of(Vote.GRANT, reason)});
    }

    /** A denial made without counting votes, as a custom manager may. */
    public static Decision denied(Invocation invocation, Requirement requirement, String reason) {
        return new Decision(false, invocation, requirement, null, new Verdict[] {Verdict.of(Vote.DENY, reason)});
    }

    public boolean isGranted() {
        return granted;
    }

    public Invocation getInvocation() {
        return invocation;
    }

    /** The rule or annotation that governed; empty when no rule matched. */
    public Optional<Requirement> getRequirement() {
        return requirement instanceof NoRule ? Optional.empty() : Optional.of(requirement);
    }

    /** The version of the live rules in force for this decision; empty without a rule source, and for methods. */
    public Optional<String> getRulesVersion() {
        return requirement instanceof RuleListMember listed ? listed.version() : Optional.empty();
    }

    /** The strategy that counted the votes; empty when none were counted. */
    public Optional<Strategy> getStrategy() {
        return voters == null ? Optional.empty() : Optional.of(voters.strategy);
    }

    /** Each voter's part in the order of asking, including those whose turn never came. */
    public List<Ballot> getVotes() {
        return new Explanation(this, requirement).ballots();
    }

    /** Says why in a few lines that are safe to log. No voter, expression or bean runs again for it. */
    public String explain() {
        return new Explanation(this, requirement).text();
    }

    @Override
    public String toString() {
        return explain();
    }
}
