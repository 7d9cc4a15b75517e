package dev.authz.core.vote;

import dev.authz.core.analysis.internal.Rehearsal;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.internal.BuiltInVoter;
import dev.authz.core.vote.internal.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The voters of one manager. Asking one never throws: a failure becomes a verdict that ends the decision. */
final class VoterList {
    private static final Log log = LogFactory.getLog(AccessDecisionManager.class);

    final Strategy strategy;
    private final AccessDecisionVoter[] voters;

    VoterList(Strategy strategy, List<? extends AccessDecisionVoter> voters) {
        if (voters.isEmpty()) {
            throw new IllegalArgumentException("A manager needs at least one voter");
        }
        this.strategy = strategy;
        this.voters = List.copyOf(voters).toArray(AccessDecisionVoter[]::new);
    }

    int size() {
        return voters.length;
    }

    String name(int voter) {
        return voters[voter].getName();
    }

    String rolePrefix() {
        return Arrays.stream(voters)
                .flatMap(voter -> voter instanceof RoleVoter roles ? Stream.of(roles.rolePrefix()) : Stream.empty())
                .findFirst()
                .orElse("");
    }

    boolean supports(ConfigAttribute attribute) {
        return Arrays.stream(voters).anyMatch(voter -> voter.supports(attribute));
    }

    Verdict ask(int voter, Invocation invocation, Requirement requirement, List<ConfigAttribute> shown) {
        try {
            return BuiltInVoter.ask(voters[voter], invocation, shown);
        } catch (Exception | StackOverflowError | LinkageError | AssertionError e) {
            // These errors are faults of one voter, such as a regex on a long path, and leave the JVM sound.
            String failure = Text.failure(e);
            if (!Rehearsal.isActive()) {
                log.warn(Text.oneLine("Denying " + Text.clipped(invocation.describe()) + " because " + name(voter)
                        + " failed on " + requirement.describe() + ": " + failure));
            }
            return Verdict.failure(failure);
        }
    }
}
