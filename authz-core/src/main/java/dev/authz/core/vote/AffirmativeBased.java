package dev.authz.core.vote;

import dev.authz.core.vote.internal.Verdict;
import java.util.List;

/** Shows each voter all attributes. The first grant wins; otherwise any deny denies. */
public final class AffirmativeBased implements AccessDecisionManager {
    private final VoterList voters;
    private final boolean allowIfAllAbstain;

    public AffirmativeBased(List<? extends AccessDecisionVoter> voters, boolean allowIfAllAbstain) {
        this.voters = new VoterList(Strategy.AFFIRMATIVE, voters);
        this.allowIfAllAbstain = allowIfAllAbstain;
    }

    @Override
    public Decision decide(Invocation invocation, Requirement requirement) {
        List<ConfigAttribute> attributes = requirement.getAttributes();
        Verdict[] verdicts = new Verdict[voters.size()];
        boolean granted = allowIfAllAbstain;
        for (int voter = 0; voter < verdicts.length; voter++) {
            Verdict verdict = voters.ask(voter, invocation, requirement, attributes);
            verdicts[voter] = verdict;
            if (verdict.vote() != Vote.ABSTAIN) {
                granted = verdict.vote() == Vote.GRANT;
                if (granted || verdict.failed()) {
                    break;
                }
            }
        }
        return new Decision(granted, invocation, requirement, voters, verdicts);
    }

    @Override
    public boolean supports(ConfigAttribute attribute) {
        return voters.supports(attribute);
    }
}
