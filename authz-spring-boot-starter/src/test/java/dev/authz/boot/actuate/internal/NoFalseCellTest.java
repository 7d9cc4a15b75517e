package dev.authz.boot.actuate.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Users;
import dev.authz.core.identity.Authentication;
import dev.authz.core.method.PreAuthorize;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Vote;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** Holds the matrix against real requests. */
class NoFalseCellTest {
    private static final long SEED = Long.getLong("cells.seed", 13);
    private static final String YAML = Users.YAML + """
        management.endpoints.web.exposure.include: authz
        authz.rules:
          - {path: /open/**, access: permitAll}
          - {path: /members/**, access: authenticated}
          - {path: /**, access: "hasRole('ADMIN')"}
        """;

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void inGeneratedApplications(int round, @TempDir Path folder) throws Exception {
        GeneratedApplication generated = new GeneratedApplication(new Random(SEED + round), 90);
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader = generated.compileInto(folder)) {
            Thread.currentThread().setContextClassLoader(loader);
            try (App app = App.start(YAML, loader.loadClass("generated.Main"))) {
                DocumentContext matrix = JsonPath.parse(
                        app.get("/actuator/authz/matrix").as("admin").send().body());
                List<String> callers = matrix.read("callers[*].label");
                List<String> wrong = new ArrayList<>();
                List<Map<String, Object>> rows = matrix.read("endpoints[?(@.handler =~ /Main.*/)]");
                for (Map<String, Object> row : rows) {
                    String path = (String) row.get("path");
                    for (String caller : List.of("anonymous", "user", "admin")) {
                        char cell = ((String) row.get("cells")).charAt(callers.indexOf(caller));
                        List<Integer> real = Stream.of(true, false)
                                .map(flag ->
                                        app.get(path + "?f=" + flag).as(caller).status())
                                .toList();
                        if (cell == '?'
                                ? generated.certain.contains(path)
                                : !(cell == 'G' ? Set.of(200) : Set.of(401, 403)).containsAll(real)) {
                            wrong.add(path + " for " + caller + " is " + cell + " and gives " + real + ": "
                                    + row.get("checks"));
                        }
                    }
                }
                assertThat(rows).hasSize(90);
                assertThat(generated.certain).hasSizeGreaterThan(20);
                assertThat(wrong).as("seed %d", SEED + round).isEmpty();
            }
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }

    public static class Payroll {
        @PreAuthorize("hasRole('ADMIN')")
        public String read() {
            return "read";
        }
    }

    @Component("roles")
    public static class Roles {
        public final String boss = "ADMIN";
        public String changing = "ADMIN";
    }

    @RestController
    static class Office {
        private final Payroll payroll;

        Office(Payroll payroll) {
            this.payroll = payroll;
        }

        @GetMapping("/members/maybe")
        String maybe(@RequestParam boolean all) {
            return all ? payroll.read() : "";
        }

        @GetMapping("/members/forward")
        ModelAndView forward() {
            return new ModelAndView("forward:/closed.html");
        }

        @GetMapping("/members/fixed")
        @PreAuthorize("hasRole(@roles.boss)")
        void fixed() {}

        @GetMapping("/members/changing")
        @PreAuthorize("hasRole(@roles.changing)")
        void changing() {}

        @GetMapping("/members/plain")
        void plain() {}

        @Bean
        RouterFunction<ServerResponse> functional() {
            return RouterFunctions.route()
                    .GET("/members/functional", request -> ServerResponse.ok().body(payroll.read()))
                    .build();
        }
    }

    @RestController
    record Model(Payroll payroll) {
        @ModelAttribute
        String total() {
            return payroll.read();
        }

        @GetMapping("/members/model")
        void page() {}
    }

    /** The cells of admin and user. */
    private static String cells(App app, String path) {
        List<String> found = JsonPath.read(
                app.get("/actuator/authz/matrix").as("admin").send().body(),
                "endpoints[?(@.path == '" + path + "')].cells");
        return found.get(0).substring(2, 4);
    }

    @Test
    void onTheOtherWaysToACheck() {
        try (App app = App.start(YAML, Payroll.class, Roles.class, Office.class, Model.class)) {
            Map.of(
                            "maybe",
                            "G?",
                            "forward",
                            "G?",
                            "fixed",
                            "GD",
                            "changing",
                            "??",
                            "plain",
                            "GG",
                            "functional",
                            "G?",
                            "model",
                            "GD")
                    .forEach((path, expected) ->
                            assertThat(cells(app, "/members/" + path)).as(path).isEqualTo(expected));
            assertThat(JsonPath.<List<String>>read(
                            app.get("/actuator/authz/matrix").as("admin").send().body(),
                            "endpoints[?(@.path == '/members/maybe')].checks[*].place"))
                    .singleElement()
                    .asString()
                    .endsWith("Payroll.read()");
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    @JsonSubTypes(@JsonSubTypes.Type(Purge.class))
    interface Command {
        void run(Payroll payroll);
    }

    record Purge() implements Command {
        @Override
        public void run(Payroll payroll) {
            payroll.read();
        }
    }

    public static class Slip {
        private final Supplier<Payroll> payroll;

        Slip(Supplier<Payroll> payroll) {
            this.payroll = payroll;
        }

        public String getText() {
            return payroll.get().read();
        }
    }

    record Tenant() {}

    @SuppressWarnings("serial")
    static class Paid extends ApplicationEvent {
        Paid() {
            super("");
        }
    }

    static class Tenants implements HandlerMethodArgumentResolver {
        @Override
        public boolean supportsParameter(MethodParameter parameter) {
            return parameter.getParameterType() == Tenant.class;
        }

        @Override
        public Object resolveArgument(
                MethodParameter parameter,
                ModelAndViewContainer view,
                NativeWebRequest request,
                WebDataBinderFactory binders) {
            throw new ResponseStatusException(HttpStatus.UNAUTHORIZED);
        }
    }

    @RestController
    record Indirect(Payroll payroll, ApplicationEventPublisher events) {
        @PostMapping("/members/subtype")
        void subtype(@RequestBody Command command) {
            command.run(payroll);
        }

        @GetMapping("/members/getter")
        Object getter() {
            return new Slip(() -> payroll);
        }

        @GetMapping("/members/resolved")
        void resolved(Tenant unused) {}

        @GetMapping("/members/status")
        void status(HttpServletResponse response) {
            response.setStatus(HttpServletResponse.SC_FORBIDDEN);
        }

        @GetMapping("/members/missing")
        void missing(HttpServletResponse response) throws IOException {
            response.sendError(404);
        }

        @GetMapping("/members/event")
        void event() {
            events.publishEvent(new Paid());
        }

        @GetMapping("/members/unproxied")
        String unproxied() {
            return new Payroll().read();
        }

        @Bean
        static ApplicationListener<Paid> listener(Payroll payroll) {
            return event -> payroll.read();
        }
    }

    @Test
    void andOfWhatALibraryCallsOrTheCodeRefuses() {
        try (App app = App.start(YAML, Payroll.class, Tenants.class, Indirect.class)) {
            Map.of(
                            "subtype",
                            "G?",
                            "getter",
                            "G?",
                            "resolved",
                            "??",
                            "status",
                            "??",
                            "missing",
                            "GG",
                            "event",
                            "G?",
                            "unproxied",
                            "G?")
                    .forEach((path, expected) ->
                            assertThat(cells(app, "/members/" + path)).as(path).isEqualTo(expected));
        }
    }

    record Auditing(Payroll payroll) implements HandlerInterceptor {
        @Override
        public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
            return !payroll.read().isEmpty();
        }
    }

    static class OfficeHours implements AccessDecisionVoter {
        @Override
        public Vote vote(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
            return Vote.ABSTAIN;
        }
    }

    @Test
    void andOfWhatStandsBeforeEveryHandler() {
        try (App app = App.start(YAML, Payroll.class, Roles.class, Office.class, Auditing.class)) {
            assertThat(cells(app, "/members/plain")).isEqualTo("G?");
        }
        try (App app = App.start(
                YAML + "authz.strategy: unanimous", Payroll.class, Roles.class, Office.class, OfficeHours.class)) {
            assertThat(cells(app, "/members/fixed")).isEqualTo("?D");
        }
    }
}
