package dev.authz.core.vote;

import dev.authz.core.vote.internal.Verdict;
import java.util.List;

/**
 * Shows each voter one attribute at a time. The first deny denies; otherwise any grant grants. A list of roles thus
 * means all of them.
 */
public final class UnanimousBased implements AccessDecisionManager {
    private final VoterList voters;
    private final boolean allowIfAllAbstain;

    public UnanimousBased(List<? extends AccessDecisionVoter> voters, boolean allowIfAllAbstain) {
        this.voters = new VoterList(Strategy.UNANIMOUS, voters);
        this.allowIfAllAbstain = allowIfAllAbstain;
    }

    @Override
    public Decision decide(Invocation invocation, Requirement requirement) {
        List<ConfigAttribute> attributes = requirement.getAttributes();
        Verdict[] verdicts = new Verdict[attributes.size() * voters.size()];
        boolean granted = allowIfAllAbstain;
        int asked = 0;
        for (int i = 0; i < attributes.size(); i++) {
            List<ConfigAttribute> shown = attributes.size() == 1 ? attributes : List.of(attributes.get(i));
            for (int voter = 0; voter < voters.size(); voter++) {
                Verdict verdict = voters.ask(voter, invocation, requirement, shown);
                verdicts[asked++] = verdict;
                if (verdict.vote() == Vote.DENY) {
                    return new Decision(false, invocation, requirement, voters, verdicts);
                }
                granted |= verdict.vote() == Vote.GRANT;
            }
        }
        return new Decision(granted, invocation, requirement, voters, verdicts);
    }

    @Override
    public boolean supports(ConfigAttribute attribute) {
        return voters.supports(attribute);
    }
}
