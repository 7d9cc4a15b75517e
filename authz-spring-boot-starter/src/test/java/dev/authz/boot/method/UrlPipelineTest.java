package dev.authz.boot.method;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.login.User;
import dev.authz.boot.login.UserLookup;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.support.App;
import dev.authz.core.identity.Authentication;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.intercept.AfterInvocationProvider;
import dev.authz.core.intercept.AuthenticationManager;
import dev.authz.core.intercept.AuthorizationEvent;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class UrlPipelineTest {
    private static final String RULES = """
            authz:
              reject-public-invocations: false
              rules:
                - { path: /raised, attributes: [ROLE_A, RUN_AS_AUDITOR] }
                - { path: /vetoed, attributes: [ROLE_A, VETO] }
                - { path: /plain, access: hasRole('A') }
            """;

    @RestController
    static class Pages implements UserLookup, AfterInvocationProvider {
        final Map<String, User> users =
                new ConcurrentHashMap<>(Map.of("lisi", new User("lisi", "{noop}pw", List.of("ROLE_A"))));
        final List<AuthorizationEvent> events = new CopyOnWriteArrayList<>();

        @GetMapping({"/raised", "/plain", "/unruled"})
        String held(Authentication caller, HttpServletRequest request) {
            return caller.getAuthorities() + " " + request.isUserInRole("RUN_AS_AUDITOR");
        }

        @GetMapping("/vetoed")
        void silent(HttpServletResponse response) {}

        @Override
        public Optional<User> find(String name) {
            return Optional.ofNullable(users.get(name));
        }

        @Override
        public boolean supports(ConfigAttribute attribute) {
            return attribute.getAttribute().equals("VETO");
        }

        @Override
        public Object decide(
                Authentication caller, Invocation invocation, List<ConfigAttribute> attributes, Object result) {
            if (attributes.stream().anyMatch(this::supports)) {
                throw new AccessDeniedException("vetoed");
            }
            return result;
        }

        @EventListener
        void on(AuthorizationEvent event) {
            events.add(event);
        }
    }

    private static String signIn(App app) {
        return app.call("POST", "/login")
                .form("username=lisi&password=pw")
                .send()
                .cookie();
    }

    @Test
    void aRaisedIdentityLastsOneRequestAndNeverReachesTheSession() {
        try (App app = App.start(RULES, Pages.class)) {
            String session = signIn(app);
            assertThat(app.get("/raised").header("Cookie", session).send().body())
                    .isEqualTo("[ROLE_A, ROLE_RUN_AS_AUDITOR] true");
            assertThat(app.get("/plain").header("Cookie", session).send().body())
                    .isEqualTo("[ROLE_A] false");
        }
    }

    @Test
    void providersAndEventsServeUrlsToo() {
        try (App app = App.start(RULES, Pages.class)) {
            assertThat(app.bean(PolicyInForce.class).current().findings())
                    .anyMatch(finding -> finding.text().equals("attributes: VETO"));
            assertThat(app.get("/unruled").status()).isEqualTo(200);
            assertThat(app.get("/plain").status()).isEqualTo(401);
            assertThat(app.get("/vetoed").as("lisi").status()).isEqualTo(403);
            assertThat(app.bean(Pages.class).events)
                    .extracting(event -> event.getClass().getSimpleName() + " "
                            + event.decision().getInvocation().describe())
                    .containsExactly("PublicInvocation GET /unruled", "Failure GET /plain", "Failure GET /vetoed");
        }
    }

    @ParameterizedTest
    @CsvSource({"true,403,401,401", "false,200,200,200"})
    void reauthenticationEndsARevokedRightOnTheNextRequest(boolean always, int revoked, int removed, int recreated) {
        try (App app = App.start(RULES + "  always-reauthenticate: " + always, Pages.class)) {
            Map<String, User> users = app.bean(Pages.class).users;
            String session = signIn(app);
            assertThat(app.get("/plain").header("Cookie", session).status()).isEqualTo(200);
            User before = users.put("lisi", new User("lisi", "{noop}pw", List.of()));
            assertThat(app.get("/plain").header("Cookie", session).status()).isEqualTo(revoked);
            users.remove("lisi");
            assertThat(app.get("/plain").header("Cookie", session).status()).isEqualTo(removed);
            users.put("lisi", before);
            assertThat(app.get("/plain").header("Cookie", session).status()).isEqualTo(recreated);
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class OwnManager {
        @Bean
        AuthenticationManager manager() {
            return caller -> Optional.of(caller.withAuthorities(List.of("ROLE_A", "fresh")));
        }
    }

    @Test
    void anAuthenticationManagerBeanDoesTheLookingUp() {
        try (App app = App.start(RULES + "  always-reauthenticate: true", Pages.class, OwnManager.class)) {
            assertThat(app.get("/plain").as("lisi").send().body()).isEqualTo("[ROLE_A, fresh] false");
        }
    }

    @Test
    void reauthenticationWithNowhereToLookStopsStartUp() {
        assertThat(App.refusal("authz.always-reauthenticate: true"))
                .contains("always-reauthenticate", "AuthenticationManager");
    }
}
