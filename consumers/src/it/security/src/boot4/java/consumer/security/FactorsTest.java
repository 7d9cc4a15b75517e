package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import consumer.support.App;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.annotation.authorization.EnableMultiFactorAuthentication;

class FactorsTest {
    @EnableMultiFactorAuthentication(authorities = {"FACTOR_PASSWORD", "FACTOR_OTT"})
    @Import(AdvisedChain.class)
    static class TwoFactors {}

    @Test
    void factorsThatNoRuleAsksForStopStartUp() {
        assertThatThrownBy(() -> Apps.with(TwoFactors.class).close()).hasMessageContaining("no rule here asks for one");
    }

    @Test
    void theAdvisedRuleKeepsAPasswordAloneOut() {
        try (App app = Apps.with(
                TwoFactors.class,
                "authz.rules[0].path=/r/r1",
                "authz.rules[0].access=hasAllAuthorities('FACTOR_PASSWORD', 'FACTOR_OTT')",
                "authz.rules[1].path=/r/r2",
                "authz.rules[1].access=hasAuthority('FACTOR_PASSWORD')")) {
            assertThat(app.get("/r/r1").as("lisi").status()).isEqualTo(403);
            assertThat(app.get("/r/r2").as("lisi").status()).isEqualTo(200);
        }
    }
}
