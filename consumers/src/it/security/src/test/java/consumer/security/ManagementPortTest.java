package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import org.junit.jupiter.api.Test;

class ManagementPortTest {
    private static final String[] SEPARATE = {"management.server.port=0", "management.server.address=127.0.0.1"};

    @Test
    void itsChainSignsCallersInThereAndOurRulesDecide() {
        try (App app = Apps.with(AdvisedChain.class, SEPARATE)) {
            assertThat(Apps.statuses(app.management("/actuator/health"))).containsOnly(200);
            assertThat(Apps.statuses(app.management("/actuator/authz"))).containsExactly(401, 403, 200);
            assertThat(app.management("/actuator/authz").inBrowser().send().location())
                    .startsWith("/login");
        }
    }

    @Test
    void theRulesHoldThereWhenNoChainMatches() {
        try (App app = Apps.with(ChainShapesTest.Partial.class, SEPARATE)) {
            assertThat(Apps.statuses(app.management("/actuator/authz"))).containsOnly(401);
        }
    }

    @Test
    void theRulesStayBehindItsChainWhenThatIsMoved() {
        try (App app = Apps.with(AdvisedChain.class, SEPARATE[0], SEPARATE[1], "spring.security.filter.order=50")) {
            assertThat(Apps.statuses(app.get("/r/r2"))).containsExactly(401, 403, 200);
            assertThat(Apps.statuses(app.management("/actuator/authz"))).containsExactly(401, 403, 200);
        }
    }
}
