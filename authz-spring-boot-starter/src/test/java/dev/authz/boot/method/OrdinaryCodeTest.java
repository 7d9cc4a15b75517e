package dev.authz.boot.method;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.policy.internal.MethodRequirements;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.servlet.Authz;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Users;
import dev.authz.core.analysis.Finding;
import dev.authz.core.identity.Authentication;
import dev.authz.core.method.MethodCall;
import dev.authz.core.method.PreAuthorize;
import dev.authz.core.method.Secured;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Vote;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.web.error.ErrorPage;
import org.springframework.boot.web.error.ErrorPageRegistrar;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.ServletRequestBindingException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.InitBinder;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.ViewControllerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** What ordinary code does beside annotations works, or is named at start-up. */
class OrdinaryCodeTest {
    static class Archive {
        @PreAuthorize("hasRole('A') or hasRole('B')")
        public String purge() {
            return "";
        }

        @PreAuthorize("#owner == authentication.name")
        public void read(String owner) {
            if (owner.isEmpty()) {
                read("root");
            }
        }

        public void direct() {
            purge();
        }

        public void viaHelper() {
            helper();
        }

        private void helper() {
            purge();
        }

        public Supplier<String> viaReference() {
            return this::purge;
        }

        public void viaLambda(List<String> owners) {
            owners.forEach(owner -> read(owner.strip()));
        }

        public Runnable viaInnerClass() {
            return new Runnable() {
                @Override
                public void run() {
                    purge();
                }
            };
        }

        @PreAuthorize("authenticated")
        public void weaker() {
            purge();
        }

        @PreAuthorize("#owner == authentication.name")
        public void otherArgument(String owner) {
            read(owner + "!");
        }

        @Secured("ROLE_A")
        public void stronger() {
            helper();
        }

        final Supplier<String> kept = this::purge;

        public void viaStatic() {
            export(1, this);
        }

        static void export(int unused, Archive from) {
            from.purge();
        }

        @PreAuthorize("#owner == authentication.name")
        public void sameArgument(int unused, String owner) {
            read(owner);
        }

        public void viaProxy(Archive self) {
            self.purge();
        }
    }

    @PreAuthorize("hasRole('A')")
    static class Whole {
        public void one() {
            two();
        }

        public void two() {}
    }

    private static List<String> messages(ApplicationContext context) {
        return context.getBean(MethodRequirements.class).findings().stream()
                .map(Finding::toString)
                .toList();
    }

    @Test
    void aCallWithinOneObjectIsNamedUnlessItsCheckIsImplied() {
        Contexts.with(Archive.class, Whole.class).run(context -> {
            assertThat(messages(context))
                    .allMatch(text -> text.matches("(?s).*Archive\\.(purge|read)\\(.*\\(line \\d+\\).*"))
                    .map(text -> text.replaceFirst("(?s).*\\.([\\w<>]+) reaches this.*", "$1"))
                    .containsExactlyInAnyOrder(
                            "direct",
                            "viaHelper",
                            "viaReference",
                            "viaLambda",
                            "viaInnerClass",
                            "weaker",
                            "otherArgument",
                            "<init>",
                            "viaStatic",
                            "read");
        });
    }

    public interface Ledger {
        void close();
    }

    @PreAuthorize("hasRole('A')")
    record PaperLedger() implements Ledger {
        @Override
        public void close() {}
    }

    @Test
    void aRecordIsSecuredThroughItsInterface() {
        Contexts.with(PaperLedger.class)
                .run(context -> Contexts.assertNeeds("A", context.getBean(Ledger.class)::close));
    }

    @PreAuthorize("hasRole('A')")
    static class Prices implements CommandLineRunner {
        @EventListener(ContextRefreshedEvent.class)
        public void warmUp() {}

        @EventListener
        @PreAuthorize("permitAll")
        public void opened(ContextRefreshedEvent event) {}

        @EventListener
        public void ordinary(String event) {}

        @Override
        public void run(String... arguments) {}

        public void run(long job) {}
    }

    @Test
    void aMethodThatStartUpCallsForNobodyIsNamed() {
        assertThat(Contexts.refusal(Contexts.with(Prices.class)))
                .contains("2 problems", "warmUp()", "run(", "for nobody");
    }

    public static class Guard {
        final AtomicInteger asked = new AtomicInteger();

        public boolean admits(Authentication caller) {
            return asked.incrementAndGet() > 0 && caller.getName().equals("admin");
        }
    }

    @RestController
    @SuppressWarnings("UnusedMethod")
    static class Pages {
        private final List<String> fields = new ArrayList<>();
        private final Authz authz;

        Pages(Authz authz) {
            this.authz = authz;
        }

        @InitBinder("other")
        private void withFields() {
            fields.clear();
        }

        @InitBinder("other")
        private void withoutFields() {}

        @Bean
        static Guard guard() {
            return new Guard();
        }

        @GetMapping("/role")
        @PreAuthorize("hasRole('ADMIN')")
        void role(@RequestParam int page) {}

        @GetMapping("/bean")
        @PreAuthorize("@guard.admits(authentication)")
        void bean(@RequestParam int page) {}

        @GetMapping("/argument")
        @PreAuthorize("#page == 1")
        void argument(@RequestParam int page) {}

        @GetMapping(path = "/argument", params = "all")
        @PreAuthorize("denyAll")
        void all() {}

        @GetMapping("/late")
        @PreAuthorize("@guard.admits(authentication)")
        void late() throws ServletRequestBindingException {
            throw new ServletRequestBindingException("late");
        }

        @GetMapping("/gone")
        void gone(HttpServletResponse response) throws IOException {
            response.sendError(410);
        }

        @RequestMapping("/gone-page")
        ModelAndView gonePage() {
            return new ModelAndView("forward:/admin");
        }

        @GetMapping("/admin")
        String admin() {
            return "secret";
        }

        @Bean
        static ErrorPageRegistrar errors() {
            return pages -> pages.addErrorPages(new ErrorPage(HttpStatus.GONE, "/gone-page"));
        }

        @GetMapping("/menu")
        String menu() {
            return Stream.of("/argument?page=1", "/role", "/admin#top")
                            .filter(authz::can)
                            .toList() + " " + authz.can("POST", "/orders");
        }

        @Bean
        static WebMvcConfigurer welcome() {
            return new WebMvcConfigurer() {
                @Override
                public void addViewControllers(ViewControllerRegistry registry) {
                    registry.addViewController("/").setViewName("forward:index.html");
                }
            };
        }
    }

    @AutoClose
    private static final App app = App.start(Users.YAML + """
        authz.publish-authorization-success: true
        authz.rules:
          - {path: [/, /menu], access: permitAll}
          - {path: [/admin, "/cafe\u0301"], access: "hasRole('ADMIN')"}
          - {path: /orders, method: POST, access: "hasRole('USER')"}
          - {path: /**, access: authenticated}
        """, Pages.class, EnforcementProofTest.Decisions.class);

    @ParameterizedTest
    @CsvSource({"role, 403", "bean, 403", "argument, 400"})
    void aCheckThatNeedsNoArgumentComesBeforeBadInput(String path, int user) {
        assertThat(app.get("/" + path + "?page=x").as("user").status()).isEqualTo(user);
        assertThat(app.get("/" + path + "?page=x").as("admin").status()).isEqualTo(400);
    }

    @Test
    void andIsStillMadeOnce() {
        app.bean(Guard.class).asked.set(0);
        assertThat(app.get("/bean?page=1").as("admin").status()).isEqualTo(200);
        assertThat(app.bean(Guard.class).asked).hasValue(1);
        assertThat(app.get("/late").as("admin").status()).isEqualTo(400);
        assertThat(app.bean(Guard.class).asked).hasValue(2);
    }

    @Test
    void startUpNamesWhatWouldSurprise() {
        String findings = app.bean(PolicyInForce.class).current().findings().toString();
        assertThat(findings)
                .contains(
                        "Pages.withFields",
                        "forwards to /index.html",
                        "decomposed Unicode",
                        "/caf\u00e9",
                        "what a filter answers")
                .doesNotContain("withoutFields", "remove it");
    }

    @Test
    void aMenuAsksWhatItsCallerCanAndPublishesNothing() {
        List<Decision> seen = app.bean(EnforcementProofTest.Decisions.class).seen;
        seen.clear();
        assertThat(Stream.of("anonymous", "user", "admin")
                        .map(user -> app.get("/menu").as(user).send().body()))
                .containsExactly("[] false", "[/argument?page=1] true", "[/argument?page=1, /role, /admin#top] false");
        assertThat(seen).hasSize(3);
    }

    static class OwnAuthz {
        @Bean
        String authz() {
            return "own";
        }
    }

    @Test
    void theBeanStepsAsideForOneOfItsName() {
        try (App other = App.start("", OwnAuthz.class)) {
            assertThat(other.context().getBean("authz")).isEqualTo("own");
        }
    }

    @ParameterizedTest
    @CsvSource({"framework, 303", "native, 302", "none, 403"})
    void aLoginsOriginIsComparedWithTheForwardedHostWhereThatIsTrusted(String strategy, int status) {
        try (App other = App.start(Users.YAML + "server.forward-headers-strategy: " + strategy)) {
            assertThat(Stream.of("https://shop.example", "https://other.example", "https://shop.example:8443")
                            .map(origin -> Users.login(other, "user")
                                    .header("X-Forwarded-Host", "shop.example")
                                    .header("X-Forwarded-Proto", "https")
                                    .header("Origin", origin)
                                    .status()))
                    .containsExactly(status, 403, 403);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"framework", "native"})
    void aForwardedSchemeDoesNotHideThePortInHost(String strategy) {
        try (App other = App.start(Users.YAML + "server.forward-headers-strategy: " + strategy)) {
            assertThat(Stream.of("https://shop.example:8443", "https://shop.example")
                            .map(origin -> Users.login(other, "user")
                                            .header("Host", "shop.example:8443")
                                            .header("X-Forwarded-Proto", "https")
                                            .header("Origin", origin)
                                            .status()
                                    == 403))
                    .containsExactly(false, true);
        }
    }

    @Test
    void aForwardFromAnErrorPageIsDecided() {
        assertThat(app.get("/gone").as("admin").send().body()).isEqualTo("secret");
        assertThat(app.get("/gone").as("user").send().body()).doesNotContain("secret");
    }

    static class Owners implements AccessDecisionVoter {
        @Override
        public boolean supports(ConfigAttribute attribute) {
            return attribute.getAttribute().equals("OWNER");
        }

        @Override
        public Vote vote(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
            return invocation instanceof MethodCall call
                            && caller.getName().equals(call.getArguments().get(0))
                    ? Vote.GRANT
                    : Vote.ABSTAIN;
        }
    }

    @RestController
    static class Owned {
        @GetMapping("/owned")
        @Secured("OWNER")
        void owned(@RequestParam String owner, @RequestParam int page) {}
    }

    @Test
    void aVoterThatNeedsAnArgumentLeavesBadInputToBeAnswered() {
        try (App other = App.start(Users.YAML, Owners.class, Owned.class)) {
            assertThat(Stream.of("user&page=x", "user&page=1", "admin&page=1")
                            .map(query -> other.get("/owned?owner=" + query)
                                    .as("user")
                                    .status()))
                    .containsExactly(400, 200, 403);
        }
    }

    public interface Hearing {
        void on(StringBuilder event);
    }

    static final class Revoker implements Ledger, Hearing {
        @Override
        @PreAuthorize("hasRole('A')")
        public void close() {}

        @Override
        @EventListener
        public void on(StringBuilder event) {
            event.append("heard");
        }
    }

    sealed interface Closed permits Only {}

    @PreAuthorize("hasRole('A')")
    record Only() implements Ledger, Closed {
        @Override
        public void close() {}
    }

    @Test
    void aFinalClassKeepsItsOtherRolesOrIsRefused() {
        Contexts.with(Revoker.class).run(context -> {
            StringBuilder event = new StringBuilder();
            context.publishEvent(event);
            assertThat(event).hasToString("heard");
        });
        assertThat(Contexts.refusal(Contexts.with(Only.class))).contains("not sealed");
    }
}
