package dev.authz.core.vote;

import dev.authz.core.vote.internal.Verdict;
import java.util.List;

/** Shows each voter all attributes. The majority of grants and denies wins. */
public final class ConsensusBased implements AccessDecisionManager {
    private final VoterList voters;
    private final boolean allowIfAllAbstain;
    private final boolean allowIfTied;

    public ConsensusBased(List<? extends AccessDecisionVoter> voters, boolean allowIfAllAbstain, boolean allowIfTied) {
        this.voters = new VoterList(Strategy.CONSENSUS, voters);
        this.allowIfAllAbstain = allowIfAllAbstain;
        this.allowIfTied = allowIfTied;
    }

    @Override
    public Decision decide(Invocation invocation, Requirement requirement) {
        List<ConfigAttribute> attributes = requirement.getAttributes();
        Verdict[] verdicts = new Verdict[voters.size()];
        int grants = 0;
        int denies = 0;
        for (int voter = 0; voter < verdicts.length; voter++) {
            Verdict verdict = voters.ask(voter, invocation, requirement, attributes);
            verdicts[voter] = verdict;
            if (verdict.failed()) {
                return new Decision(false, invocation, requirement, voters, verdicts);
            }
            if (verdict.vote() == Vote.GRANT) {
                grants++;
            } else if (verdict.vote() == Vote.DENY) {
                denies++;
            }
        }
        boolean whenEven = grants == 0 ? allowIfAllAbstain : allowIfTied;
        return new Decision(grants == denies ? whenEven : grants > denies, invocation, requirement, voters, verdicts);
    }

    @Override
    public boolean supports(ConfigAttribute attribute) {
        return voters.supports(attribute);
    }
}
