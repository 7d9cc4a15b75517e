package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import consumer.support.Call;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

class ResourceServerTest {
    @AutoClose
    private static final App app = Apps.with(Advised.class);

    private final Issuer issuer = app.context().getBean(Issuer.class);

    /** The lines that the start-up advice gives a resource server. */
    @Import(Issuer.class)
    static class Advised {
        @Bean
        SecurityFilterChain signIn(HttpSecurity http) throws Exception {
            return http.oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                    .build();
        }
    }

    static class DecidingItself {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.oauth2ResourceServer(server -> server.jwt(Customizer.withDefaults()))
                    .authorizeHttpRequests(rules -> rules.anyRequest().hasAuthority("SCOPE_read"))
                    .build();
        }
    }

    @Test
    void aScopeIsAnAuthority() throws Exception {
        assertThat(app.get("/api/read")
                        .header("Authorization", issuer.bearer("read write"))
                        .body())
                .isEqualTo("reached by wangwu");
        assertThat(app.get("/api/read")
                        .header("Authorization", issuer.bearer("write"))
                        .status())
                .isEqualTo(403);
    }

    @Test
    void aRuleReadsAClaimThroughThePrincipal() throws Exception {
        assertThat(app.get("/api/tenants/north")
                        .header("Authorization", issuer.bearer("read"))
                        .status())
                .isEqualTo(200);
        assertThat(app.get("/api/tenants/south")
                        .header("Authorization", issuer.bearer("read"))
                        .status())
                .isEqualTo(403);
        assertThat(app.get("/api/tenants/north").status()).isEqualTo(401);
    }

    @Test
    void anOpenPathNeedsNoToken() {
        assertThat(app.get("/open/who").status()).isEqualTo(200);
    }

    @Test
    void theChallengesAreThoseThatItsOwnRulesWouldGive() throws Exception {
        try (App alone = App.start(
                List.of(SecurityApplication.class, Issuer.class, DecidingItself.class),
                "spring.autoconfigure.exclude=dev.authz.boot.AuthzAutoConfiguration")) {
            assertThat(challenges(app))
                    .isEqualTo(challenges(alone))
                    .allMatch(challenge -> challenge.contains(" Bearer"));
        }
    }

    /** For no token, one signed by a stranger, and one without the scope. */
    private static List<String> challenges(App server) throws Exception {
        return Stream.of(
                        server.get("/api/read"),
                        server.get("/api/read").header("Authorization", new Issuer().bearer("read")),
                        server.get("/api/read")
                                .header(
                                        "Authorization",
                                        server.context().getBean(Issuer.class).bearer("write")))
                .map(Call::send)
                .map(reply -> reply.status() + " "
                        + reply.header("WWW-Authenticate").replaceAll(":[0-9]+/", "/") + reply.body())
                .toList();
    }
}
