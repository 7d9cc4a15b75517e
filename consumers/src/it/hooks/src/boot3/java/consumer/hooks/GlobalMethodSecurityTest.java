package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import org.junit.jupiter.api.Test;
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
}
