package dev.authz.boot.settings.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

class FailureReportTest {
    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void oneReportListsEveryFaultWithItsPlaceAndNoStackTrace(CapturedOutput log) {
        String report = App.refusal("""
                authz:
                  strategy: unanimus
                  rules:
                    - path: /a
                      access: hasAutority('r1')
                    - path: /b
                      methd: GET
                      access: permitAll
                    - path: /c
                      attributes: IS_AUTHENTICATED_FULY
                  users:
                    - name: kim
                      password: "{bcrypt}hunter2"
                """);

        assertThat(report)
                .startsWith("5 problems")
                .contains(
                        "application.yml:2", "Did you mean unanimous?",
                        "application.yml:5", "Did you mean hasAuthority?",
                        "application.yml:7", "Did you mean method?",
                        "application.yml:10", "Did you mean IS_AUTHENTICATED_FULLY?",
                        "application.yml:13", "not a bcrypt hash");
        assertThat(log.getAll()).contains("APPLICATION FAILED TO START", report).doesNotContain("hunter2", "\tat ");
    }
}
