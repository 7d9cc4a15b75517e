package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.core.analysis.Finding;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.jetty.servlet.JettyServletWebServerFactory;
import org.springframework.context.annotation.Bean;

class ForwardedAddressTest {
    private static final String RULES = """
            authz.rules:
              - {path: /office, access: "hasIpAddress('10.0.0.0/8')"}
              - {path: /**, access: permitAll}
            """;

    private static List<String> warned(App app) {
        return app.bean(PolicyInForce.class).current().findings().stream()
                .filter(finding -> finding.message().contains("forward-headers-strategy"))
                .map(Finding::text)
                .toList();
    }

    @Test
    void aRuleThatWouldBelieveTheClientIsNamed() {
        try (App app = App.start(RULES + "server.forward-headers-strategy: framework", Echo.class)) {
            assertThat(warned(app)).containsExactly("access: hasIpAddress('10.0.0.0/8')");
        }
    }

    @Test
    void theAdvisedSettingBelievesOnlyTheProxy() {
        try (App app = App.start(
                RULES
                        + "server: {forward-headers-strategy: native, tomcat.remoteip.internal-proxies: '127[.]0[.]0[.]1'}",
                Echo.class)) {
            assertThat(warned(app)).isEmpty();
            assertThat(app.get("/office").header("X-Forwarded-For", "10.1.1.1").status())
                    .isEqualTo(200);
            assertThat(app.get("/office")
                            .header("X-Forwarded-For", "10.1.1.1, 203.0.113.9")
                            .status())
                    .isEqualTo(401);
        }
    }

    static class OnJetty {
        @Bean
        JettyServletWebServerFactory jetty() {
            return new JettyServletWebServerFactory();
        }
    }

    @Test
    void onJettyThatSettingBelievesTheClientToo() {
        try (App app = App.start(RULES + "server.forward-headers-strategy: native", Echo.class, OnJetty.class)) {
            assertThat(warned(app)).hasSize(1);
        }
    }
}
