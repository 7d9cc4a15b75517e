package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import consumer.support.App;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class StartUpTest {
    private static final String ADVICE = "default SecurityFilterChain demands a login";

    /** Actuator brings a default chain of its own, which takes the place of the plain one. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "org.springframework.boot.actuate.autoconfigure.security.servlet.ManagementWebSecurityAutoConfiguration,"
                        + "org.springframework.boot.security.autoconfigure.actuate.web.servlet.ManagementWebSecurityAutoConfiguration"
            })
    void bootsDefaultChainIsExplainedWithTheLinesToAdd(String excluded, CapturedOutput log) {
        try (App app = App.start(SecurityApplication.class, "spring.autoconfigure.exclude=" + excluded)) {
            assertThat(Apps.statuses(app.get("/open/who"))).containsExactly(401, 200, 200);
            assertThat(Apps.statuses(app.get("/r/r1"))).containsExactly(401, 200, 403);
            assertThat(log)
                    .contains(
                            ADVICE,
                            "application.yml:11",
                            "return http.formLogin(Customizer.withDefaults()).httpBasic(Customizer.withDefaults()).build();");
        }
    }

    @Test
    void aResourceServerIsAdvisedToKeepItsTokens(CapturedOutput log) {
        Apps.with(Issuer.class).close();
        assertThat(log)
                .contains(
                        ADVICE,
                        "return http.oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults())).build();");
    }

    @Test
    void theAdvisedLinesOpenThePathAndEndTheAdvice(CapturedOutput log) {
        try (App app = Apps.with(AdvisedChain.class)) {
            assertThat(app.get("/open/who").status()).isEqualTo(200);
            assertThat(app.get("/default-ui.css").status()).isEqualTo(200);
            assertThat(log).doesNotContain(ADVICE);
        }
    }

    @Test
    void builtInUsersBesideItAreAFault(CapturedOutput log) {
        assertThatThrownBy(() -> Apps.with(
                                AdvisedChain.class, "authz.users[0].name=wangwu", "authz.users[0].password={noop}pw")
                        .close())
                .hasMessageContaining("the built-in login cannot run beside it");
        assertThat(log).contains("APPLICATION FAILED TO START");
    }
}
