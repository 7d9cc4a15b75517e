package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import consumer.support.App;
import dev.authz.core.intercept.AccessDeniedException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;

class MethodSecurityTest {
    @AutoClose
    private static final App app = Apps.with(Enabled.class);

    @EnableMethodSecurity
    @Import(AdvisedChain.class)
    static class Enabled {}

    @Test
    void itsAnnotationIsEvaluatedOnce() {
        Tally tally = app.context().getBean(Tally.class);
        tally.take();
        assertThat(app.get("/open/theirs").as("lisi").body()).isEqualTo("theirs");
        assertThat(tally.take()).isEqualTo(1);
    }

    @Test
    void itsAnnotationIsLeftToIt() {
        assertThatThrownBy(app.context().getBean(Reports.class)::theirs).isNotInstanceOf(AccessDeniedException.class);
        assertThat(Apps.statuses(app.get("/open/theirs"))).containsExactly(401, 403, 200);
    }

    @Test
    void oursStillWorkOnTheSameBean() {
        assertThat(Apps.statuses(app.get("/open/ours"))).containsExactly(401, 403, 200);
    }
}
