package dev.authz.core.vote;

import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.requestBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.engine.internal.VotingSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.SecurityConfig;

@SuppressWarnings("deprecation") // The deprecated managers are the reference.
class ManagersAgreeWithSpringSecurityTest {

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void everyMixOfVotesIsCountedAlike(int voters) {
        for (int mix = 0; mix < Math.pow(3, voters); mix++) {
            List<List<Vote>> votes = new ArrayList<>();
            for (int rest = mix; votes.size() < voters; rest /= 3) {
                votes.add(List.of(List.of(Vote.GRANT, Vote.ABSTAIN, Vote.DENY).get(rest % 3)));
            }
            assertAgreement(votes, 1);
        }
    }

    @Property(seed = "11", tries = 300)
    void votesThatDependOnTheAttributeAreCountedAlike(@ForAll("panels") List<List<Vote>> votes) {
        for (int attributes = 0; attributes <= 3; attributes++) {
            assertAgreement(votes, attributes);
        }
    }

    @Provide
    Arbitrary<List<List<Vote>>> panels() {
        return Arbitraries.of(Vote.class).list().ofSize(3).list().ofMinSize(1).ofMaxSize(6);
    }

    private static void assertAgreement(List<List<Vote>> votes, int attributes) {
        String[] names =
                IntStream.range(0, attributes).mapToObj(String::valueOf).toArray(String[]::new);
        for (Strategy strategy : Strategy.values()) {
            for (int flags = 0; flags < 4; flags++) {
                VotingSettings voting = new VotingSettings(strategy, flags % 2 == 1, flags >= 2, true);
                assertThat(ours(voting, votes, names))
                        .as("%s on %s", voting, votes)
                        .isEqualTo(springs(voting, votes, names));
            }
        }
    }

    /** Who was asked about what, in order, and then the outcome. */
    private static List<Object> ours(VotingSettings voting, List<List<Vote>> votes, String[] names) {
        List<Object> trace = new ArrayList<>();
        List<AccessDecisionVoter> voters = votes.stream()
                .<AccessDecisionVoter>map(own -> (caller, invocation, shown) -> answer(
                        own, shown.stream().map(ConfigAttribute::getAttribute).toList(), trace))
                .toList();
        trace.add(voting.manager(voting.strategy(), voters)
                .decide(requestBy(LISI), Requirement.of("rule", names))
                .isGranted());
        return trace;
    }

    private static List<Object> springs(VotingSettings voting, List<List<Vote>> votes, String[] names) {
        List<Object> trace = new ArrayList<>();
        List<org.springframework.security.access.AccessDecisionVoter<?>> voters = new ArrayList<>();
        votes.forEach(own -> voters.add(new SpringVoter(own, trace)));
        var manager = switch (voting.strategy()) {
            case AFFIRMATIVE -> new org.springframework.security.access.vote.AffirmativeBased(voters);
            case UNANIMOUS -> new org.springframework.security.access.vote.UnanimousBased(voters);
            case CONSENSUS -> {
                var consensus = new org.springframework.security.access.vote.ConsensusBased(voters);
                consensus.setAllowIfEqualGrantedDeniedDecisions(voting.allowIfTied());
                yield consensus;
            }
        };
        manager.setAllowIfAllAbstainDecisions(voting.allowIfAllAbstain());
        try {
            manager.decide(null, "request", SecurityConfig.createList(names));
            trace.add(true);
        } catch (AccessDeniedException e) {
            trace.add(false);
        }
        return trace;
    }

    private static Vote answer(List<Vote> own, List<String> shown, List<Object> trace) {
        trace.add(List.of(own, shown));
        return own.get(shown.isEmpty() ? 0 : Integer.parseInt(shown.get(shown.size() - 1)));
    }

    private record SpringVoter(List<Vote> own, List<Object> trace)
            implements org.springframework.security.access.AccessDecisionVoter<Object> {
        @Override
        public boolean supports(org.springframework.security.access.ConfigAttribute attribute) {
            return true;
        }

        @Override
        public boolean supports(Class<?> type) {
            return true;
        }

        @Override
        public int vote(
                org.springframework.security.core.Authentication caller,
                Object request,
                java.util.Collection<org.springframework.security.access.ConfigAttribute> shown) {
            return switch (answer(
                    own,
                    shown.stream().map(attribute -> attribute.getAttribute()).toList(),
                    trace)) {
                case GRANT -> ACCESS_GRANTED;
                case ABSTAIN -> ACCESS_ABSTAIN;
                case DENY -> ACCESS_DENIED;
            };
        }
    }
}
