package dev.authz.boot.policy.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Users;
import dev.authz.boot.test.AccessTable;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.compare.Comparison;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.method.PreAuthorize;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.web.Rule;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.aop.support.AopUtils;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

class AnnotatedRulesTest {
    private static final String NAMES = AnnotatedRulesTest.class.getName();
    private static final String RULES = """
            authz.rules:
              - {annotated: ~.Staff, access: "hasRole('ADMIN')"}
              - {annotated: ~.Open, access: permitAll}
              - {path: /free/**, access: permitAll}
              - {path: /**, access: authenticated}
            """.replace("~", NAMES);

    @AutoClose
    private static final App app = App.start(
            Users.YAML + "management.endpoints.web.exposure.include: authz\n" + RULES, Handlers.class, Office.class);

    @Retention(RetentionPolicy.RUNTIME)
    @interface Open {}

    @Retention(RetentionPolicy.RUNTIME)
    @interface Staff {}

    @Open
    @Retention(RetentionPolicy.RUNTIME)
    @interface Landing {}

    @interface Dropped {}

    @RestController
    static class Handlers {
        @Landing
        @GetMapping({"/about", "/users/{id}"})
        String open() {
            return "open";
        }

        @Open
        @RequestMapping(path = "/report", params = "summary")
        String summary(HttpServletRequest request) throws IOException {
            return new String(request.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }

        @RequestMapping({"/users/me", "/report"})
        String any() {
            return "closed";
        }

        @GetMapping("/users/me")
        String me() {
            return "closed";
        }

        @PostMapping("/about")
        String edit() {
            return "closed";
        }

        @GetMapping(path = "/about", headers = "X-Draft")
        String draft() {
            return "closed";
        }

        @Bean
        ServletRegistrationBean<HttpServlet> export() {
            return new ServletRegistrationBean<>(
                    new HttpServlet() {
                        @Override
                        protected void doGet(HttpServletRequest request, HttpServletResponse response) {}
                    },
                    "/users/export");
        }
    }

    @Staff
    @RestController
    static class Office {
        @GetMapping("/free/staff")
        public String staff() {
            return "staff";
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            GET,  /about,          200, 200
            HEAD, /about,          200, 200
            POST, /about,          401, 200
            GET,  /users/7,        200, 200
            GET,  /users/me,       401, 200
            GET,  /users/m%65,     401, 200
            GET,  /users/export,   401, 200
            GET,  /report?summary, 200, 200
            GET,  /report,         401, 200
            GET,  /free/staff,     401, 403
            GET,  /free/other,     404, 404
            """)
    void aRuleGovernsJustTheRequestsOfItsHandlers(String method, String target, int anonymous, int user) {
        assertThat(Stream.of("anonymous", "user")
                        .map(name -> app.call(method, target).as(name).status()))
                .containsExactly(anonymous, user);
        assertThat(app.bean(RequestSimulator.class)
                        .decide(method, target, Authentication.anonymous(), "127.0.0.1")
                        .isGranted())
                .isEqualTo(anonymous != 401);
    }

    @Test
    void aHeaderOrAFormFieldCanPickTheHandler() {
        assertThat(app.get("/about").header("X-Draft", "1").status()).isEqualTo(401);
        assertThat(app.call("POST", "/report").form("summary=1").send().body()).isEqualTo("summary=1");
        assertThat(app.call("POST", "/report").form("other=1").status()).isEqualTo(401);
    }

    @Test
    void aHandlerThatIsRegisteredLaterIsGovernedToo() throws NoSuchMethodException {
        RequestMappingHandlerMapping mapping =
                app.context().getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class);
        mapping.registerMapping(
                RequestMappingInfo.paths("/free/late", "/users/late")
                        .options(mapping.getBuilderConfiguration())
                        .build(),
                app.bean(Office.class),
                Office.class.getMethod("staff"));
        assertThat(Stream.of("/free/late", "/users/late")
                        .map(path -> app.get(path).as("user").status()))
                .containsExactly(403, 403);
    }

    @Test
    void theConsoleKnowsWhichRuleGovernsEachHandler() {
        assertThat(app.bean(PolicyInForce.class).reviewed().endpoints())
                .filteredOn(endpoint -> endpoint.route().handler().startsWith("AnnotatedRulesTest"))
                .allSatisfy(endpoint -> assertThat(endpoint.shares())
                        .extracting(share -> share.entry().rule().number())
                        .contains(
                                switch (endpoint.route().controller().method().getName()) {
                                    case "staff" -> 1;
                                    case "open", "summary" -> 2;
                                    default -> 4;
                                })
                        .matches(numbers -> numbers.contains(2)
                                == endpoint.route().handler().matches(".*(open|summary)")));
    }

    private static Comparison against(Rule... rules) {
        PolicyInForce inForce = app.bean(PolicyInForce.class);
        Engine engine = inForce.current().engine();
        return inForce.compare(
                inForce.current(),
                app.bean(PolicyFactory.class)
                        .alone(
                                engine,
                                RuleDraft.of("other", List.of(rules)),
                                engine.environment().beans(),
                                new Faults()));
    }

    @Test
    void theComparisonKnowsWhatAnotherHandlerTakes() {
        Comparison byPath = against(
                Rule.path("/free/staff").method("GET").access("hasRole('ADMIN')"),
                Rule.path("/users/export").access("authenticated"),
                Rule.path("/users/{id}").method("GET").access("permitAll"),
                Rule.path("/free/**").access("permitAll"),
                Rule.path("/**").access("authenticated"));
        assertThat(byPath.changes())
                .extracting(change -> change.gain() + " " + change.path())
                .containsExactly("true /users/me");
        assertThat(byPath.doubts()).anyMatch(doubt -> doubt.contains("may lose") && doubt.contains("/report"));
        assertThat(byPath.verdict()).isEqualTo(Comparison.Verdict.UNKNOWN);
    }

    @Test
    void itIsDeadOnlyIfAllItsHandlersAre() {
        String rules = "authz.rules:\n  - {path: [%s], access: denyAll}\n  - {annotated: " + NAMES
                + ".Open, access: permitAll}";
        App.start(rules.formatted("/about, /users/*"), Handlers.class).close();
        assertThat(App.refusal(rules.formatted("/about, /users/*, /report"), Handlers.class))
                .contains("1 problem", "annotated: ", "Never reached");
    }

    @Test
    void aNameThatNoHandlerCouldCarryIsAFault() {
        assertThat(App.refusal("""
                authz.rules:
                  - {annotated: ~.Opne, access: denyAll}
                  - {annotated: ~.Dropped, access: denyAll}
                  - {annotated: ~.Office, access: denyAll}
                """.replace("~", NAMES)))
                .contains("3 problems", "no such class", "RetentionPolicy.RUNTIME", "not an annotation");
    }

    @RestController
    interface Api {
        @GetMapping("/wipe")
        String wipe();
    }

    static class Implementation implements Api {
        @Staff
        @Override
        @PreAuthorize("permitAll")
        public String wipe() {
            return "wiped";
        }
    }

    @Test
    void itSeesTheClassBehindAJdkProxy() {
        try (App proxied =
                App.start(Users.YAML + "spring.aop.proxy-target-class: false\n" + RULES, Implementation.class)) {
            assertThat(AopUtils.isJdkDynamicProxy(proxied.bean(Api.class))).isTrue();
            assertThat(Stream.of("user", "admin")
                            .map(name -> proxied.get("/wipe").as(name).status()))
                    .containsExactly(403, 200);
        }
    }

    @Staff
    @RestController
    static class Mail {
        @GetMapping(path = "/m/{name}/{peer}", params = "sent")
        String sent(@PathVariable String name) {
            return name;
        }

        @GetMapping(path = "/m/{peer}/{name}", params = "inbox")
        String inbox(@PathVariable String name) {
            return name;
        }

        @PostMapping(path = "/m/{name}", consumes = "application/json")
        void write() {}
    }

    @Test
    void aVariableIsTheOneThatTheHandlerGetsAndARequestWithNoHandlerIsLeftAlone() {
        try (App mail = App.start(Users.YAML + """
                authz.rules:
                  - {annotated: %s.Staff, access: "#name == authentication.name"}
                  - {path: "/m/*/*", method: GET, access: denyAll}
                """.formatted(NAMES), Mail.class)) {
            assertThat(Stream.of(
                                    "user/admin?sent",
                                    "admin/user?inbox",
                                    "admin/user?sent",
                                    "user/admin?inbox",
                                    "user/user")
                            .map(rest -> mail.get("/m/" + rest).as("user").status()))
                    .containsExactly(200, 200, 403, 403, 403);
            AccessTable.of(mail.context(), Authentication.of("user"))
                    .expect("GET /m/admin/user?inbox", AccessTable.Outcome.GRANTED)
                    .expect("GET /m/user/user", AccessTable.Outcome.DENIED)
                    .expect("POST /m/user", AccessTable.Outcome.GRANTED);
        }
    }
}
