package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import consumer.support.Reply;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

class FormLoginTest {
    @AutoClose
    private static final App app = Apps.with(Remembering.class);

    static class Remembering {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.formLogin(Customizer.withDefaults())
                    .rememberMe(Customizer.withDefaults())
                    .exceptionHandling(denials ->
                            denials.accessDeniedHandler((request, response, denial) -> response.setStatus(418)))
                    .build();
        }
    }

    @Test
    void aBrowserGoesToItsLoginPageAndBack() {
        Reply signedIn = signIn("");
        assertThat(signedIn.location()).startsWith("/r/r1");
        assertThat(app.get("/r/r1")
                        .header("Cookie", signedIn.cookie("JSESSIONID"))
                        .body())
                .isEqualTo("reached by zhangsan");
    }

    @Test
    void itsDeniedHandlerAnswersRulesAndAnnotations() {
        String session = signIn("").cookie("JSESSIONID");
        assertThat(app.get("/r/r2").header("Cookie", session).status()).isEqualTo(418);
        assertThat(app.get("/open/ours").header("Cookie", session).status()).isEqualTo(418);
    }

    @Test
    void aRememberedCallerMustSignInAgainToBeFullyAuthenticated() {
        Reply signedIn = signIn("&remember-me=on");
        String remembered = signedIn.cookie("remember-me");
        assertThat(app.get("/r/r1").header("Cookie", remembered).body()).isEqualTo("reached by zhangsan");
        assertThat(app.get("/r/fully").header("Cookie", remembered).send().location())
                .isEqualTo("/login");
        assertThat(app.get("/r/fully")
                        .header("Cookie", signedIn.cookie("JSESSIONID"))
                        .status())
                .isEqualTo(200);
    }

    private static Reply signIn(String more) {
        Reply sentAway = app.get("/r/r1").inBrowser().send();
        assertThat(sentAway.location()).isEqualTo("/login");
        String session = sentAway.cookie("JSESSIONID");
        String token = app.get("/login")
                .header("Cookie", session)
                .body()
                .replaceFirst("(?s).*name=\"_csrf\"[^>]*value=\"([^\"]+)\".*", "$1");
        return app.get("/login")
                .header("Cookie", session)
                .post("username=zhangsan&password=pw&_csrf=" + token + more)
                .send();
    }
}
