package dev.authz.boot.login;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import org.junit.jupiter.api.Test;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

class LoginPitfallsTest {
    private static final String YAML = """
            authz.users: [{name: lisi, password: "{noop}pw"}]
            authz.rules: [{path: /**, access: authenticated}]
            """;

    @Controller
    static class ForwardingPage implements WebMvcConfigurer {
        @GetMapping("/login")
        String login(@RequestParam String to) {
            return "forward:" + to;
        }

        @GetMapping("/handler")
        @ResponseBody
        String handler() {
            return "secret";
        }

        @Override
        public void addResourceHandlers(ResourceHandlerRegistry registry) {
            registry.addResourceHandler("/pages/**")
                    .addResourceLocations("classpath:/dev/authz/boot/actuate/internal/");
        }
    }

    @Test
    void aLoginPageMayForwardToAStaticFileButNotPastTheRulesToAHandler() {
        try (App app = App.start(YAML, ForwardingPage.class)) {
            assertThat(app.get("/login?to=/pages/console.html").status()).isEqualTo(200);
            assertThat(app.get("/login?to=/handler").status()).isEqualTo(401);
            assertThat(app.get("/pages/console.html").status()).isEqualTo(401);
        }
    }

    @Test
    void aPasswordThatTheApplicationsEncoderCannotReadStopsStartUp() {
        assertThat(App.refusal(YAML, BCryptPasswordEncoder.class))
                .contains("the password of lisi", "cannot read {noop}");
    }
}
