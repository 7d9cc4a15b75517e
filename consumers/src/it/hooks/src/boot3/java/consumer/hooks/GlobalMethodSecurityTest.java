package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.annotation.method.configuration.EnableGlobalMethodSecurity;

class GlobalMethodSecurityTest {
    @SuppressWarnings("deprecation")
    @EnableGlobalMethodSecurity(prePostEnabled = true)
    @Import(ItsMethodSecurityTest.OwnHandler.class)
    static class Legacy {}

    @Test
    void itsAnnotationsAreLeftToIt() {
        try (App app = Apps.with(Legacy.class)) {
            assertThat(Apps.statuses(app, "/open/read")).containsExactly(401, 403, 403, 403);
            assertThat(Apps.statuses(app, "/open/list")).containsOnly(200);
        }
    }

    @SuppressWarnings("deprecation")
    static class Leftovers {
        @Bean
        org.springframework.security.access.intercept.RunAsManager runAs() {
            var manager = new org.springframework.security.access.intercept.RunAsManagerImpl();
            manager.setKey("key");
            return manager;
        }

        @Bean
        org.springframework.security.access.AccessDecisionVoter<Object> voter() {
            return new org.springframework.security.access.vote.RoleVoter();
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void whatIsLeftOfItsVoterModelIsNamed(CapturedOutput log) {
        Apps.with(Leftovers.class).close();
        assertThat(log).contains("the bean runAs", "the bean voter");
    }
}
