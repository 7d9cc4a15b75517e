package dev.authz.core.engine.internal;

import static dev.authz.core.Fixtures.engine;
import static dev.authz.core.Fixtures.voting;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.AffirmativeBased;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Vote;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OwnAttributesTest {
    private static final AccessDecisionManager CLAIMS_NOTHING =
            (invocation, requirement) -> Decision.denied(invocation, requirement, "no");

    private static Stream<String> accepted(Engine engine) {
        return Stream.of("office hours", "OTHER", "ROLE_A")
                .filter(text -> engine.whyUnsupported(text).isEmpty());
    }

    @Test
    void anApplicationsVoterAdmitsOnlyWhatItClaimsHoweverThatIsSpelt() {
        assertThat(accepted(engine(null, voting("office hours", () -> Vote.GRANT))))
                .containsExactly("office hours", "ROLE_A");
    }

    @Test
    void anApplicationsManagerAdmitsOnlyWhatItClaims() {
        AccessDecisionManager manager = new AffirmativeBased(List.of(voting("office hours", () -> Vote.GRANT)), false);
        assertThat(accepted(engine(manager))).containsExactly("office hours", "ROLE_A");
        assertThat(accepted(engine(CLAIMS_NOTHING))).containsExactly("ROLE_A");
    }
}
