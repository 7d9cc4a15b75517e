package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.login.User;
import dev.authz.boot.login.UserLookup;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Users;
import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.SecurityMetadataSource;
import dev.authz.core.vote.Vote;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.crypto.password.PasswordEncoder;

class ReplaceableBeansTest {
    private static final List<String> calls = new CopyOnWriteArrayList<>();

    @AutoClose
    private static final App app = App.start(Users.YAML + """
            authz.rules:
              - {path: /**, access: permitAll}
            """, Echo.class, Replacements.class);

    static class Replacements {
        @Bean
        SecurityMetadataSource<FilterInvocation> source() {
            return invocation -> Optional.of(invocation.getPath())
                    .filter(path -> !path.equals("/no-rule"))
                    .map(path -> Requirement.of("by path", "ROLE_" + path.substring(1)));
        }

        @Bean
        UserLookup lookup() {
            return name -> Optional.of(new User("kim", "wp", List.of("ROLE_A")))
                    .filter(user -> user.name().equals(name));
        }

        @Bean
        PasswordEncoder reversing() {
            return new PasswordEncoder() {
                @Override
                public String encode(CharSequence raw) {
                    return new StringBuilder(raw).reverse().toString();
                }

                @Override
                public boolean matches(CharSequence raw, String stored) {
                    calls.add("check");
                    return encode(raw).equals(stored);
                }
            };
        }

        @Bean
        AuthenticationEntryPoint entryPoint() {
            return (request, response, denial) -> response.setStatus(418);
        }

        @Bean
        AccessDeniedHandler deniedHandler() {
            return (request, response, denial) -> response.setStatus(404);
        }
    }

    static class Manager {
        @Bean
        AccessDecisionManager contrary() {
            return (invocation, requirement) -> invocation.describe().endsWith("/closed")
                    ? Decision.granted(invocation, requirement, "contrary")
                    : Decision.denied(invocation, requirement, "contrary");
        }
    }

    static class Voters {
        @Bean
        @Order(2)
        AccessDecisionVoter second() {
            return (caller, invocation, attributes) -> {
                calls.add("second");
                return ((FilterInvocation) invocation).getRequest().getHeader("X-Veto") == null
                        ? Vote.ABSTAIN
                        : Vote.DENY;
            };
        }

        @Bean
        @Order(1)
        AccessDecisionVoter first() {
            return (caller, invocation, attributes) -> {
                calls.add("first");
                return Vote.ABSTAIN;
            };
        }
    }

    @BeforeEach
    void forgetCalls() {
        calls.clear();
    }

    @ParameterizedTest
    @CsvSource({
        "kim, pw, /A, 200",
        "kim, pw, /B, 404",
        "kim, pw, /no-rule, 404",
        "kim, wp, /A, 418",
        "admin, pw, /ADMIN, 418"
    })
    void beansReplaceTheRulesTheUsersTheEncoderAndBothHandlers(String name, String password, String path, int status) {
        assertThat(app.get(path).basic(name, password).status()).isEqualTo(status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"kim", "nobody"})
    void knownAndUnknownUsersCostOneCheckByEitherLogin(String name) {
        app.get("/A").basic(name, "wrong").send();
        assertThat(calls).hasSize(1);

        app.call("POST", "/login").form("username=" + name + "&password=wrong").send();
        assertThat(calls).hasSize(2);
    }

    @Test
    void aBeanReplacesTheManager() {
        try (App managed = App.start("""
                authz.rules:
                  - {path: /closed, access: denyAll}
                  - {path: /**, access: permitAll}
                """, Echo.class, Manager.class)) {
            assertThat(managed.get("/closed").status()).isEqualTo(200);
            assertThat(managed.get("/open").status()).isEqualTo(401);
        }
    }

    @Test
    void voterBeansJoinTheVoteInTheirOrder() {
        try (App voting = App.start("""
                authz.strategy: unanimous
                authz.rules:
                  - {path: /**, access: permitAll}
                """, Echo.class, Voters.class)) {
            assertThat(voting.get("/a").status()).isEqualTo(200);
            assertThat(calls).containsExactly("first", "second");
            assertThat(voting.get("/a").header("X-Veto", "yes").status()).isEqualTo(401);
        }
    }
}
