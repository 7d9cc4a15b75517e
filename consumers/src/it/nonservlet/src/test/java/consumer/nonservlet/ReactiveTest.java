package consumer.nonservlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import consumer.support.App;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.intercept.AccessDeniedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ReactiveTest {
    private static final String REACTIVE = "spring.main.web-application-type=reactive";

    @Test
    void itIsRefusedWithAReport(CapturedOutput log) {
        assertThatThrownBy(
                        () -> App.start(NonServletApplication.class, REACTIVE).close())
                .isInstanceOf(InvalidConfigurationException.class);
        assertThat(log).contains("APPLICATION FAILED TO START", "application.yml:3", "only servlet applications");
    }

    @Test
    void itStartsOnceUrlRulesAreTurnedOff() {
        try (App app = App.start(NonServletApplication.class, REACTIVE, "authz.web.enabled=false")) {
            assertThat(app.get("/absent").status()).isEqualTo(404);
            assertThatThrownBy(app.context().getBean(Reports.class)::read).isInstanceOf(AccessDeniedException.class);
        }
    }
}
