package dev.authz.core.engine.internal;

import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.AffirmativeBased;
import dev.authz.core.vote.ConsensusBased;
import dev.authz.core.vote.Strategy;
import dev.authz.core.vote.UnanimousBased;
import java.util.List;

/** The settings that turn votes into an outcome. */
public record VotingSettings(
        Strategy strategy, boolean allowIfAllAbstain, boolean allowIfTied, boolean rejectPublicInvocations) {
    public static final VotingSettings DEFAULTS = new VotingSettings(Strategy.AFFIRMATIVE, false, true, true);

    public AccessDecisionManager manager(Strategy chosen, List<? extends AccessDecisionVoter> voters) {
        return switch (chosen) {
            case AFFIRMATIVE -> new AffirmativeBased(voters, allowIfAllAbstain);
            case CONSENSUS -> new ConsensusBased(voters, allowIfAllAbstain, allowIfTied);
            case UNANIMOUS -> new UnanimousBased(voters, allowIfAllAbstain);
        };
    }
}
