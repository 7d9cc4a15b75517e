package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import consumer.support.Reply;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.util.UriComponentsBuilder;

/** Each chain here is the one that start-up advises for these settings. */
@ExtendWith(OutputCaptureExtension.class)
class OAuth2AdviceTest {
    private static String[] withRules(String... oauth2) {
        return Stream.concat(
                        Stream.of(oauth2).map(setting -> "spring.security.oauth2." + setting),
                        Stream.of(
                                "authz.rules[0].path=/open/**",
                                "authz.rules[0].access=permitAll",
                                "authz.rules[1].path=/{tenant}/page",
                                "authz.rules[1].access=hasAuthority('SCOPE_read') and principal.attributes['tenant'] == #tenant"))
                .toArray(String[]::new);
    }

    static class Opaque {
        @Bean
        SecurityFilterChain signIn(HttpSecurity http) throws Exception {
            return http.oauth2ResourceServer(server -> server.opaqueToken(Customizer.withDefaults()))
                    .build();
        }
    }

    @Test
    void opaqueTokens(CapturedOutput log) throws IOException {
        try (Provider provider = Provider.start()) {
            String[] settings = withRules(
                    "resourceserver.opaquetoken.introspection-uri=" + provider.url("/introspect"),
                    "resourceserver.opaquetoken.client-id=app",
                    "resourceserver.opaquetoken.client-secret=pw");
            App.start(HooksApplication.class, settings).close();
            assertThat(log)
                    .contains(
                            "return http.oauth2ResourceServer(server -> server.opaqueToken(Customizer.withDefaults())).build();");
            try (App app = Apps.withChain(Opaque.class, settings)) {
                assertThat(app.get("/open/page").body()).isEqualTo("nobody");
                assertThat(app.get("/north/page").send().header("WWW-Authenticate"))
                        .startsWith("Bearer");
                assertThat(app.get("/north/page")
                                .header("Authorization", "Bearer good")
                                .body())
                        .isEqualTo("wangwu");
                assertThat(app.get("/north/page")
                                .header("Authorization", "Bearer bad")
                                .status())
                        .isEqualTo(401);
                assertThat(app.get("/south/page")
                                .header("Authorization", "Bearer good")
                                .send()
                                .header("WWW-Authenticate"))
                        .contains("insufficient_scope");
            }
        }
    }

    static class Login {
        @Bean
        SecurityFilterChain signIn(HttpSecurity http) throws Exception {
            return http.oauth2Login(Customizer.withDefaults())
                    .oauth2Client(Customizer.withDefaults())
                    .build();
        }
    }

    @Test
    void login(CapturedOutput log) throws IOException {
        try (Provider provider = Provider.start()) {
            String[] settings = withRules(
                    "client.registration.idp.client-id=app",
                    "client.registration.idp.client-secret=pw",
                    "client.registration.idp.authorization-grant-type=authorization_code",
                    "client.registration.idp.redirect-uri={baseUrl}/login/oauth2/code/idp",
                    "client.provider.idp.authorization-uri=" + provider.url("/authorize"),
                    "client.provider.idp.token-uri=" + provider.url("/token"),
                    "client.provider.idp.user-info-uri=" + provider.url("/user"),
                    "client.provider.idp.user-name-attribute=login");
            App.start(HooksApplication.class, settings).close();
            assertThat(log)
                    .contains(
                            "return http.oauth2Login(Customizer.withDefaults()).oauth2Client(Customizer.withDefaults()).build();");
            try (App app = Apps.withChain(Login.class, settings)) {
                assertThat(app.get("/open/page").body()).isEqualTo("nobody");
                Reply sentAway = app.get("/north/page").inBrowser().send();
                String session = sentAway.cookie("JSESSIONID");
                String authorize = app.get(sentAway.location())
                        .header("Cookie", session)
                        .send()
                        .header("Location");
                assertThat(authorize).startsWith(provider.url("/authorize"));
                String state = UriComponentsBuilder.fromUriString(authorize)
                        .build()
                        .getQueryParams()
                        .getFirst("state");
                Reply back = app.get("/login/oauth2/code/idp?code=1&state=" + state)
                        .header("Cookie", session)
                        .send();
                assertThat(back.location()).startsWith("/north/page");
                assertThat(app.get("/north/page")
                                .header("Cookie", back.cookie("JSESSIONID"))
                                .body())
                        .isEqualTo("wangwu");
                assertThat(app.get("/south/page")
                                .header("Cookie", back.cookie("JSESSIONID"))
                                .status())
                        .isEqualTo(403);
            }
        }
    }
}
