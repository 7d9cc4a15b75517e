package dev.authz.boot.actuate.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Reply;
import dev.authz.core.intercept.AuthorizationEvent;
import dev.authz.core.method.Secured;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.actuate.audit.AuditEventRepository;
import org.springframework.boot.actuate.audit.InMemoryAuditEventRepository;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.event.EventListener;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class AuthzEndpointTest {
    private static final String YAML = """
            management.endpoints.web.exposure.include: authz
            logging.level.dev.authz.decisions: debug
            authz:
              rules:
                - { path: /r/r1, name: first, access: hasAuthority('r1') }
                - { path: /r/vote, access: hasAuthority('r1'), attributes: [ROLE_r2, IS_AUTHENTICATED_FULLY] }
                - { path: /users/admin, access: hasRole('ADMIN') }
                - { path: /search, access: "request.getParameter('q') == 'a b' and hasIpAddress('10.0.0.0/8')" }
                - { path: /actuator/**, access: hasRole('ADMIN') }
                - { path: [/r/**, /users/*, /unused], access: authenticated }
              users:
                - { name: admin, password: "{noop}pw", roles: ADMIN }
                - { name: lisi, password: "{noop}pw", roles: r2 }
            """;

    private static App app;

    @RestController
    static class Pages {
        static final List<Object> SEEN = new CopyOnWriteArrayList<>();

        @GetMapping({"/r/r1", "/r/vote", "/users/{name}", "/search"})
        String page() {
            SEEN.add("handler");
            return "page";
        }

        @PostMapping("/r/annotated")
        @Secured("ROLE_r2")
        void annotated() {}

        @EventListener
        void on(AuthorizationEvent event) {
            SEEN.add(event);
        }
    }

    @BeforeAll
    static void start() {
        app = App.start(YAML, Pages.class, InMemoryAuditEventRepository.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static DocumentContext read(String view) {
        Reply reply = app.get("/actuator/authz" + view).as("admin").send();
        assertThat(reply.status()).as(reply.body()).isEqualTo(200);
        return JsonPath.parse(reply.body());
    }

    @Test
    void theOverviewHasStrategyRulesFindingsAndEndpoints() {
        DocumentContext overview = read("");
        assertThat(overview.<String>read("strategy")).isEqualTo("affirmative");
        assertThat(overview.<Map<String, Object>>read("rules[0]"))
                .containsEntry("name", "first")
                .containsEntry("place", "application.yml:5")
                .containsEntry("access", "hasAuthority('r1')");
        assertThat(overview.<List<String>>read("findings[*].text")).containsExactly("path: /unused");
        assertThat(overview.<List<Integer>>read("endpoints[?(@.path == '/users/{name}')].rules[*].number"))
                .containsExactly(3, 6);
        assertThat(overview.<List<Integer>>read("endpoints[?(@.path == '/actuator/authz')].rules[*].number"))
                .containsExactly(5);
        assertThat(overview.<List<String>>read("endpoints[?(@.path == '/r/annotated')].annotations[*].annotation"))
                .containsExactly("@Secured(\"ROLE_r2\")");
    }

    @Test
    void explainAnswersForAnImaginedCallerWithoutHandlerOrEvent() {
        Pages.SEEN.clear();
        DocumentContext denied = read("/explain?method=GET&path=/r/r1&authorities=r3");
        assertThat(denied.<Boolean>read("granted")).isFalse();
        assertThat(denied.<String>read("rule.place")).isEqualTo("application.yml:5");
        assertThat(denied.<List<String>>read("votes[*].vote")).containsExactly("deny", "abstain", "abstain");
        assertThat(denied.<String>read("reason")).contains("hasAuthority('r1') is false", "holds r3");
        assertThat(read("/explain?path=/r/r1&authorities=r3,r1").<List<String>>read("votes[*].vote"))
                .containsExactly("grant", "not asked", "not asked");
        assertThat(Pages.SEEN).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "path=/r/x,                               false, for anonymous",
        "path=/r/x&authorities=,                  true,  rule 6",
        "path=/users/admin&user=admin,            true,  for admin",
        "path=/search%3Fq%3Da%2Bb&ip=10.1.2.3,    true,  rule 4",
        "path=/search%3Fq%3Da%2Bb,                false, hasIpAddress",
        "path=/r//x&authorities=r1,               false, double slash",
        "path=/nowhere&authorities=r1,            false, No rule matches",
        "path=/login,                             true,  whatever the rules say"
    })
    void explainCoversEachWayThatARequestCanGo(String query, boolean granted, String words) {
        DocumentContext answer = read("/explain?" + query);
        assertThat(answer.<Boolean>read("granted")).isEqualTo(granted);
        assertThat(answer.<String>read("reason")).contains(words);
    }

    @Test
    void explainComparesStrategiesAndNamesTheHandlersAnnotations() {
        assertThat(read("/explain?path=/r/vote&authorities=r3&compare=true")
                        .<List<Boolean>>read("strategies.*.granted"))
                .containsExactly(true, false, false);
        assertThat(read("/explain?method=post&path=/r/annotated&user=admin")
                        .<List<String>>read("annotations[*].outcome"))
                .containsExactly("denied");
    }

    @Test
    void theMatrixSaysGrantedDeniedOrDepends() {
        DocumentContext matrix = read("/matrix");
        assertThat(matrix.<List<String>>read("callers[*].label"))
                .containsExactly("anonymous", "signed in", "admin", "lisi", "ROLE_ADMIN", "ROLE_r2", "r1");
        Map.of("/r/r1", "DDDDDDG", "/users/{name}", "D?G?G??", "/search", "???????", "/r/annotated", "DDDGDGD")
                .forEach((path, cells) -> assertThat(
                                matrix.<List<String>>read("endpoints[?(@.path == '" + path + "')].cells"))
                        .as(path)
                        .containsExactly(cells));
    }

    @Test
    void theMatrixAgreesWithTheEngineOnRunAsAndOnAnAuthorityWithACommaInIt() {
        String yaml = """
                management.endpoints.web.exposure.include: authz
                authz:
                  users: [{name: ops, password: "{noop}pw", authorities: ["CN=ops,OU=x"]}]
                  rules:
                    - { path: /r/r1, access: "hasAuthority('CN=ops,OU=x')" }
                    - { path: /r/annotated, attributes: [IS_AUTHENTICATED_FULLY, RUN_AS_X] }
                    - { path: /**, access: permitAll }
                """;
        try (App other = App.start(yaml, Pages.class)) {
            DocumentContext matrix =
                    JsonPath.parse(other.get("/actuator/authz/matrix").send().body());
            assertThat(matrix.<List<String>>read("callers[*].label"))
                    .containsExactly("anonymous", "signed in", "ops", "CN=ops,OU=x", "ROLE_r2");
            assertThat(matrix.<List<String>>read("endpoints[?(@.path in ['/r/annotated', '/r/r1'])].cells"))
                    .containsExactly("D????", "DDGGD");
            assertThat(other.get("/r/r1").as("ops").status()).isEqualTo(200);
            assertThat(other.get("/actuator/authz/explain?path=/r/r1&authority=CN%3Dops,OU%3Dx")
                            .send()
                            .body())
                    .startsWith("{\"granted\":true");
        }
    }

    @Test
    void theEndpointIsReadOnlyAndSaysWhatItNeeds() {
        assertThat(app.call("POST", "/actuator/authz").as("admin").status()).isEqualTo(405);
        assertThat(app.get("/actuator/authz/other").as("admin").status()).isEqualTo(404);
        Reply incomplete = app.get("/actuator/authz/explain").as("admin").send();
        assertThat(incomplete.status()).isEqualTo(400);
        assertThat(incomplete.body()).contains("Give a path");
        assertThat(app.get("/actuator/authz/console")
                        .as("admin")
                        .inBrowser()
                        .send()
                        .body())
                .contains("<title>authz console")
                .doesNotContain("http://", "https://");
    }

    @Test
    void aDenialIsLoggedOnceCountedByRuleAndAudited(CapturedOutput log) {
        app.bean(LoggingSystem.class).setLogLevel("dev.authz.decisions", LogLevel.DEBUG);
        // U+202E would make a log viewer show the rest of the line backwards.
        assertThat(app.get("/users/%E2%80%AEx").status()).isEqualTo(401);
        assertThat(app.get("/r/r1").as("lisi").status()).isEqualTo(403);
        assertThat(log.getOut())
                .containsOnlyOnce("DENIED GET /r/r1 for lisi")
                .contains("DENIED GET /users/\\u202ex for anonymous");
        MeterRegistry meters = app.bean(MeterRegistry.class);
        assertThat(meters.get("authz.decisions")
                        .tags("outcome", "denied", "rule", "first")
                        .counter()
                        .count())
                .isEqualTo(1);
        assertThat(meters.get("authz.decisions").counters())
                .allSatisfy(counter -> assertThat(counter.getId().getTags())
                        .extracting(tag -> tag.getKey())
                        .containsExactly("outcome", "rule"));
        assertThat(app.bean(AuditEventRepository.class).find("lisi", null, "AUTHORIZATION_FAILURE"))
                .singleElement()
                .satisfies(event -> assertThat(event.getData()).containsEntry("target", "GET /r/r1"));
    }

    @Test
    void itIsUnexposedByDefaultAndWarnedOfWhenOpenToAll(CapturedOutput log) {
        String open = "authz.rules: [{path: /actuator/authz, access: denyAll}, {path: /**, access: permitAll}]\n";
        try (App unexposed = App.start(open)) {
            assertThat(unexposed.get("/actuator/authz/matrix").status()).isEqualTo(404);
            assertThat(log).doesNotContain("An anonymous caller can reach");
        }
        try (App exposed = App.start(open + "management.endpoints.web.exposure.include: authz")) {
            assertThat(exposed.get("/actuator/authz/matrix").status()).isEqualTo(200);
            assertThat(log).contains("An anonymous caller can reach /actuator/authz/explain");
        }
    }
}
