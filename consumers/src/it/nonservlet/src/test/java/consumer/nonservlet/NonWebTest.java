package consumer.nonservlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import consumer.support.App;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.intercept.AccessDeniedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class NonWebTest {
    @Test
    void itIsWarnedOfItsUrlRulesAndKeepsMethodChecks(CapturedOutput log) {
        try (App app = App.start(NonServletApplication.class, "spring.main.web-application-type=none")) {
            Reports reports = app.context().getBean(Reports.class);
            assertThat(log).contains("the authz URL rules are not applied");
            assertThat(SecurityContextHolder.callAs(Authentication.of("lisi", "ROLE_r2"), reports::read))
                    .isEqualTo("report");
            assertThatThrownBy(reports::read).isInstanceOf(AccessDeniedException.class);
        }
    }
}
