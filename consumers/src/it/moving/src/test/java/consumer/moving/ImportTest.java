package consumer.moving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.authorization.AuthorityAuthorizationManager.hasAuthority;
import static org.springframework.security.authorization.AuthorityAuthorizationManager.hasRole;

import consumer.support.App;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestFilter;
import org.springframework.security.web.util.matcher.AndRequestMatcher;
import org.springframework.security.web.util.matcher.RegexRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class ImportTest {
    private static final AtomicInteger runs = new AtomicInteger();

    public static class Guard {
        public boolean any(Object caller) {
            return true;
        }

        public boolean typed(Principal caller, Collection<? extends GrantedAuthority> held) {
            return true;
        }

        public boolean when(boolean holds) {
            return holds;
        }

        public boolean lets(String id) {
            return runs.incrementAndGet() > 0;
        }
    }

    private static RequestMatcher path(String pattern) {
        return PathPatternRequestMatcher.withDefaults().matcher(pattern);
    }

    static class Many {
        @Bean
        Guard guard() {
            return new Guard();
        }

        @Bean
        WebSecurityCustomizer ignoring() {
            return web -> web.ignoring().requestMatchers(BootMatchers.staticFiles());
        }

        @Bean
        @Order(1)
        SecurityFilterChain actuator(HttpSecurity http) throws Exception {
            return Moves.basic(http)
                    .securityMatcher(BootMatchers.anyEndpoint())
                    .authorizeHttpRequests(rules -> rules.requestMatchers(BootMatchers.health())
                            .permitAll()
                            .anyRequest()
                            .hasRole("ADMIN"))
                    .build();
        }

        @Bean
        @Order(2)
        SecurityFilterChain api(HttpSecurity http, ApplicationContext context) throws Exception {
            DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
            handler.setApplicationContext(context);
            WebExpressionAuthorizationManager byBean =
                    new WebExpressionAuthorizationManager("hasRole('ADMIN') or @guard.lets(#id)");
            byBean.setExpressionHandler(handler);
            return Moves.basic(http)
                    .securityMatcher("/api/**")
                    .authorizeHttpRequests(rules -> rules.dispatcherTypeMatchers(DispatcherType.ERROR)
                            .permitAll()
                            .requestMatchers("/elsewhere")
                            .permitAll()
                            .requestMatchers("/*/docs")
                            .permitAll()
                            .requestMatchers("/api/bean/{id}")
                            .access(byBean)
                            .requestMatchers(request -> runs.incrementAndGet() < 0)
                            .permitAll()
                            .requestMatchers("/api/own/{id}")
                            .access(new WebExpressionAuthorizationManager("#id == principal.username"))
                            .requestMatchers("/api/lan")
                            .access(IpAddressAuthorizationManager.hasIpAddress("10.1.0.0/16"))
                            .requestMatchers("/api/both")
                            .access(AuthorizationManagers.allOf(
                                    hasRole("CLERK"), AuthorizationManagers.not(hasAuthority("read"))))
                            .requestMatchers("/api/nobeans")
                            .access(new WebExpressionAuthorizationManager("@guard.lets('x')"))
                            .requestMatchers("/api/number/{id}")
                            .access(new WebExpressionAuthorizationManager("#id == 1"))
                            .requestMatchers("/api/type")
                            .access(new WebExpressionAuthorizationManager("T(Boolean).TRUE"))
                            .requestMatchers("/api/lambda")
                            .access((caller, call) -> new AuthorizationDecision(runs.incrementAndGet() > 0))
                            .requestMatchers(
                                    new AndRequestMatcher(path("/api/hook"), request -> runs.incrementAndGet() > 0))
                            .permitAll()
                            .requestMatchers(RegexRequestMatcher.regexMatcher("/api/old/v[0-9]+"))
                            .hasRole("ADMIN")
                            .requestMatchers("/api/old/help")
                            .permitAll())
                    .build();
        }
    }

    @Test
    void chainsAreFlattenedAndNothingIsGuessedOrRun(@TempDir Path folder) throws IOException {
        String document;
        runs.set(0);
        try (App app = Moves.observe(Many.class)) {
            document = Moves.document(app);
            assertThat(runs).hasValue(0);
            List<String> rules = Moves.rulesOf(document);
            assertThat(rules.get(0)).startsWith("[/css/**, /js/**").endsWith("] permitAll");
            assertThat(rules.get(1)).isEqualTo("/actuator/health/** permitAll");
            assertThat(rules.get(2)).contains("/actuator/authz/**").endsWith("hasRole('ADMIN')");
            assertThat(rules)
                    .endsWith(
                            "/api/docs permitAll",
                            "/api/bean/{id} hasRole('ADMIN') or @guard.lets(#id)",
                            "/api/own/{id} #id == principal.username",
                            "/api/lan hasIpAddress('10.1.0.0/16')",
                            "/api/both hasRole('CLERK') and (!hasAuthority('read'))",
                            "/api/nobeans denyAll",
                            "/api/number/{id} denyAll",
                            "/api/type denyAll",
                            "/api/lambda denyAll",
                            "/api/hook denyAll",
                            "/api/old/** denyAll",
                            "/api/** denyAll",
                            "/** permitAll");
            assertThat((List<?>) Moves.parsed(app.get("/actuator/authz/import")
                                    .as("admin")
                                    .body())
                            .get("untranslated"))
                    .hasSize(7);
            assertThat(app.get("/actuator/authz").as("admin").body())
                    .contains("matcher: /elsewhere")
                    .doesNotContain("Never reached in");
        }
        assertThat(document).contains("allowed-beans: guard", "# - path: /api/old/help");
        Path file = Files.writeString(folder.resolve("rules.yml"), document);
        try (App app = Moves.observe(Many.class, "authz.candidate.file=" + file)) {
            runs.set(0);
            app.get("/api/bean/1").as("user").send();
            assertThat(runs).as("the candidate does not call the bean again").hasValue(1);
            assertThat(Moves.parsed(app.get("/actuator/authz/compare")
                                    .as("admin")
                                    .body())
                            .get("fault"))
                    .isNull();
        }
    }

    @Test
    void aManagementPortHasNoServletPath() {
        try (App app = Moves.observe(
                Many.class,
                "management.server.port=0",
                "management.server.address=127.0.0.1",
                "spring.mvc.servlet.path=/shop")) {
            assertThat(Moves.rulesOf(app.management("/actuator/authz/import")
                            .header("Accept", "application/yaml")
                            .as("admin")
                            .body()))
                    .contains("/actuator/health/** permitAll")
                    .anyMatch(rule -> rule.startsWith("[/shop/css/**"))
                    .anyMatch(rule -> rule.endsWith("/api/lan hasIpAddress('10.1.0.0/16')"));
            assertThat(app.management("/actuator/authz").as("user").status()).isEqualTo(403);
        }
    }

    static class WithHierarchy {
        @Bean
        static RoleHierarchy roles() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_CLERK");
        }

        @Bean
        SecurityFilterChain web(HttpSecurity http) throws Exception {
            return Moves.basic(http)
                    .formLogin(form -> form.loginPage("/signin").permitAll())
                    .logout(logout -> logout.logoutSuccessUrl("/?bye").permitAll())
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/signin")
                            .permitAll()
                            .requestMatchers("/dsl")
                            .hasRole("CLERK")
                            .requestMatchers("/manager")
                            .access(hasRole("CLERK"))
                            .requestMatchers("/expression")
                            .access(new WebExpressionAuthorizationManager("hasRole('CLERK')"))
                            .anyRequest()
                            .authenticated())
                    .build();
        }
    }

    @Test
    void aManagerThatLacksTheHierarchyIsUntranslated() {
        try (App app = Moves.observe(WithHierarchy.class)) {
            assertThat(Moves.rulesOf(Moves.document(app)))
                    .contains("/signin permitAll", "/dsl hasRole('CLERK')", "/manager denyAll", "/expression denyAll")
                    .doesNotContain("/ permitAll")
                    .endsWith("/** authenticated");
            assertThat(Moves.document(app)).contains("[ROLE_ADMIN]");
        }
    }

    static class HierarchyInCode {
        @Bean
        static RoleHierarchy roles() {
            return held ->
                    RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_USER").getReachableGrantedAuthorities(held);
        }

        @Bean
        SecurityFilterChain web(HttpSecurity http) throws Exception {
            return Moves.basic(http)
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/role")
                            .access(new WebExpressionAuthorizationManager("request.isUserInRole('USER')"))
                            .anyRequest()
                            .authenticated())
                    .build();
        }
    }

    @Test
    void aRequestsRoleIsUntranslatedWhereNoExampleCanShowTheHierarchy() {
        try (App app = Moves.observe(HierarchyInCode.class)) {
            assertThat(Moves.rulesOf(Moves.document(app))).containsExactly("/role denyAll", "/** authenticated");
        }
    }

    static class TrustInCode {
        @Bean
        static RoleHierarchy roles() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_USER");
        }

        @Bean
        static AuthenticationTrustResolver trust() {
            return new AuthenticationTrustResolverImpl() {};
        }

        @Bean
        @SuppressWarnings({"deprecation", "removal"})
        SecurityFilterChain web(HttpSecurity http, AuthenticationTrustResolver trust) throws Exception {
            DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
            handler.setTrustResolver(trust);
            List<String> texts = List.of(
                    "hasRole('USER')",
                    "!authentication.authenticated",
                    "authentication.name == 'lisi'",
                    "!(['authentication'].authenticated)",
                    "!{#root}[0]['authentication'].authenticated");
            return Moves.basic(http)
                    .authorizeHttpRequests(rules -> {
                        for (int i = 0; i < texts.size(); i++) {
                            WebExpressionAuthorizationManager manager =
                                    new WebExpressionAuthorizationManager(texts.get(i));
                            manager.setExpressionHandler(handler);
                            rules.requestMatchers("/" + i).access(manager);
                        }
                        rules.anyRequest().permitAll();
                    })
                    .build();
        }
    }

    @Test
    void whereNoExampleCanRunOnlyWordsThatMeanTheSameAreCopied() {
        try (App app = Moves.observe(TrustInCode.class)) {
            assertThat(Moves.rulesOf(Moves.document(app)))
                    .startsWith(
                            "/0 denyAll", "/1 denyAll", "/2 authentication.name == 'lisi'", "/3 denyAll", "/4 denyAll");
        }
    }

    static class Lookalikes {
        @Bean
        static RoleHierarchy roles() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_USER");
        }

        @Bean
        Guard guard() {
            return new Guard();
        }

        @RestController
        static class Switching {
            @GetMapping("/switch")
            void page() {}
        }

        @Bean
        SecurityFilterChain web(HttpSecurity http, ApplicationContext context) throws Exception {
            DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
            handler.setApplicationContext(context);
            Function<String, WebExpressionAuthorizationManager> by = text -> {
                WebExpressionAuthorizationManager manager = new WebExpressionAuthorizationManager(text);
                manager.setExpressionHandler(handler);
                return manager;
            };
            return Moves.basic(http)
                    .securityMatcher("/a/**", "/shop/**", "/users/{name}/**")
                    .anonymous(anonymous -> anonymous.principal("guest").authorities("ROLE_GUEST"))
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/shop/switch")
                            .hasRole("ADMIN")
                            .requestMatchers("/a/guest")
                            .hasRole("GUEST")
                            .requestMatchers("/a/typed")
                            .access(by.apply("@guard.typed(authentication, authentication.authorities)"))
                            .requestMatchers("/a/1")
                            .access(by.apply("@guard.any(authentication)"))
                            .requestMatchers("/a/2")
                            .access(by.apply("@guard.any(authentication.authorities)"))
                            .requestMatchers("/a/3")
                            .access(by.apply("request.isUserInRole('USER')"))
                            .requestMatchers("/a/4")
                            .access(by.apply("authentication.authorities.contains('ROLE_USER')"))
                            .requestMatchers("/a/6")
                            .access(by.apply("@guard.any(request)"))
                            .requestMatchers("/a/7")
                            .access(by.apply("@guard.lets(authentication.name)"))
                            .requestMatchers("/a/9")
                            .access(by.apply("(request.method == 'POST' and request.isUserInRole('USER')) == true"))
                            .requestMatchers("/a/10")
                            .access(by.apply("(request.method == 'POST' and !authentication.authenticated) == true"))
                            .requestMatchers("/a/8")
                            .access(by.apply("request.method == 'POST' and #root.authentication?.name != 'visitor'"))
                            .requestMatchers("/a/5")
                            .access(by.apply("authentication.name != 'guest'"))
                            .anyRequest()
                            .access(by.apply("#name == principal.username")))
                    .build();
        }
    }

    @Test
    void whatOnlyLooksTheSameIsUntranslatedAndNoGuardIsDropped(@TempDir Path folder) throws IOException {
        String document;
        try (App app = App.start(
                List.of(Shop.class, Lookalikes.class, Lookalikes.Switching.class),
                "authz.observe=true",
                "server.servlet.context-path=/shop")) {
            document = app.get("/shop/actuator/authz/import")
                    .header("Accept", "application/yaml")
                    .body();
            assertThat(app.get("/shop/actuator/authz/explain?path=/a/guest").body())
                    .contains("\"granted\":true");
        }
        assertThat(Moves.rulesOf(document))
                .startsWith(
                        "/{context:shop}/switch hasRole('ADMIN')",
                        "/a/guest hasRole('GUEST')",
                        "/a/typed @guard.typed(authentication, authentication.authorities)",
                        "/a/1 denyAll",
                        "/a/2 denyAll",
                        "/a/3 denyAll",
                        "/a/4 denyAll",
                        "/a/6 denyAll",
                        "/a/7 denyAll",
                        "/a/9 denyAll",
                        "/a/10 denyAll",
                        "/a/8 denyAll",
                        "/a/5 denyAll")
                .noneMatch(rule -> rule.contains("#name"));
        App.start(
                        List.of(Shop.class, Lookalikes.class, Lookalikes.Switching.class),
                        "server.servlet.context-path=/shop",
                        "authz.source.allowed-beans=guard",
                        "authz.source.file=" + Files.writeString(folder.resolve("rules.yml"), document))
                .close();
    }

    @Configuration(proxyBeanMethods = false)
    static class OwnWays {
        @Bean
        static GrantedAuthorityDefaults prefix() {
            return new GrantedAuthorityDefaults("");
        }

        @Bean
        Guard guard() {
            return new Guard();
        }

        private static SecurityFilterChain with(
                HttpSecurity http, ApplicationContext context, String scope, String... texts) throws Exception {
            DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
            handler.setApplicationContext(context);
            return Moves.basic(http)
                    .securityMatcher(scope + "/**")
                    .authorizeHttpRequests(rules -> {
                        for (int i = 0; i < texts.length; i++) {
                            WebExpressionAuthorizationManager manager = new WebExpressionAuthorizationManager(texts[i]);
                            manager.setExpressionHandler(handler);
                            rules.requestMatchers(scope + "/" + i).access(manager);
                        }
                        rules.requestMatchers(scope + "/joined")
                                .access(AuthorizationManagers.anyOf(
                                        AuthorityAuthorizationManager.hasAuthority("a"),
                                        new WebExpressionAuthorizationManager("request.method == 'POST'")));
                        rules.anyRequest().permitAll();
                    })
                    .build();
        }

        @Bean
        @Order(1)
        SecurityFilterChain withoutAnonymous(HttpSecurity http, ApplicationContext context) throws Exception {
            return with(
                    http.anonymous(anonymous -> anonymous.disable()),
                    context,
                    "/off",
                    "@guard.lets(authentication.name)",
                    "hasAuthority('a') or @guard.lets('x')",
                    "hasAuthority('a') or request.method == 'GET'",
                    "@guard.any(request)",
                    "isAuthenticated() and @guard.lets(authentication.name)",
                    "hasIpAddress('10.0.0.1') OR hasIpAddress('10.0.0.2') or hasAuthority('a')",
                    "hasAuthority('a') or hasIpAddress('10.0.0.1')");
        }

        @Bean
        @Order(2)
        SecurityFilterChain withoutWrapper(HttpSecurity http, ApplicationContext context) throws Exception {
            return with(
                    http.servletApi(api -> api.disable()),
                    context,
                    "/bare",
                    "request.isUserInRole('ADMIN')",
                    "@guard.any(request)",
                    "request.remoteUser != null");
        }

        @Bean
        @Order(3)
        SecurityFilterChain withOwnPrefix(HttpSecurity http, ApplicationContext context) throws Exception {
            SecurityFilterChain chain = with(
                    http,
                    context,
                    "/app",
                    "request.isUserInRole('ADMIN')",
                    "@guard.any(request)",
                    "request.isUserInRole(request.getHeader('Role'))");
            for (Filter filter : chain.getFilters()) {
                if (filter instanceof SecurityContextHolderAwareRequestFilter wrapping) {
                    wrapping.setRolePrefix("APP_");
                }
            }
            return chain;
        }
    }

    @Test
    void whatAChainDoesWithoutACallerOrWithItsOwnPrefixIsNotLost() {
        try (App app = Moves.observe(OwnWays.class)) {
            assertThat(Moves.rulesOf(Moves.document(app)))
                    .contains(
                            "/off/0 denyAll",
                            "/off/1 denyAll",
                            "/off/2 denyAll",
                            "/off/3 @guard.any(request)",
                            "/off/4 isAuthenticated() and @guard.lets(authentication.name)",
                            "/off/5 hasIpAddress('10.0.0.1') OR hasIpAddress('10.0.0.2') or hasAuthority('a')",
                            "/off/6 denyAll",
                            "/off/joined denyAll",
                            "/app/joined hasAuthority('a') or (request.method == 'POST')",
                            "/bare/2 denyAll",
                            "/app/2 denyAll",
                            "/bare/0 denyAll",
                            "/bare/1 denyAll",
                            "/app/0 denyAll",
                            "/app/1 denyAll");
        }
    }

    static class Unreached {
        static final List<String> BY_ROLE = List.of(
                "hasRole(#v)",
                "!hasRole(#v)",
                "request.method == 'POST' ? hasRole('ADMIN') : false",
                "@guard.when(hasRole('ADMIN'))",
                "hasAuthority(request.getHeader('Role'))");
        static final List<String> LOOSE = List.of(
                "#root.authentication.name == #v",
                "request.session.id == request.getHeader('A')",
                "request.getSession().maxInactiveInterval < 60",
                "@guard.any(request.session)",
                "request.requestedSessionIdValid",
                "hasIpAddress('::ffff:127.0.0.0/104')",
                "principal.tenant.code().toString() == #v",
                "@guard.toString().trim() == #v",
                "request.getAttribute('t').code().toString() == #v",
                "(principal ?: 'x').tenant.toString() == #v",
                "{request}[0].session.id.toString() == #v",
                "@guard.any({request}[0].session.id)",
                "principal.admin",
                "principal.tenant != null",
                "request.getAttribute('open')",
                "@guard.when(hasAllRoles(#v))",
                "@guard.any(authentication.details)",
                "@guard.any({authentication})",
                "@guard.any(principal.authorities.?[authority == 'a'])",
                "request.getAttribute('tier') == 'GOLD'",
                "request.getAttribute('level') between {1, 5}",
                "(request.getAttribute('tier') ?: 'NONE') == 'GOLD'",
                "(#v == 'a' ? request.getAttribute('level') : 0) == 7",
                "!(request.getAttribute('tenant') != #v)",
                "#v.equals(request.getAttribute('tenant'))",
                "@guard.when(request.getAttribute('tenant') == #v)",
                "request.method == 'POST' ? authentication.authorities.contains('a') : false");
        static final List<String> ALIKE = List.of(
                "authentication.principal.username == #v",
                "request.session.getAttribute('user') != null",
                "request.secure and request.getServerPort() == 443",
                "(request.getHeader('A') ?: 'none') == #v",
                "@guard.toString() == #v",
                "authentication.name == 'u' + #v",
                "authentication != null and principal.enabled",
                "request.requestURI matches '.*a'",
                "@guard.any(principal.claims['tenant'])",
                "request.getHeader('A') == #v",
                "principal != 'anonymousUser'",
                "request.getHeader('A')?.trim() == 'a'",
                "request.getAttribute('a') != null",
                "request.requestURI.contains('a')",
                "{'PUT', 'POST'}.contains(request.method)",
                "#v.length() > 2",
                "request.method == 'POST' ? isAnonymous() : false");
        static final List<String> ALL =
                Stream.of(BY_ROLE, LOOSE, ALIKE).flatMap(List::stream).toList();

        @Bean
        Guard guard() {
            return new Guard();
        }

        @Bean
        SecurityFilterChain web(HttpSecurity http, ApplicationContext context) throws Exception {
            DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
            handler.setApplicationContext(context);
            if (context.getEnvironment().containsProperty("shares")) {
                handler.setRoleHierarchy(context.getBean(RoleHierarchy.class));
            }
            WebExpressionAuthorizationManager post = new WebExpressionAuthorizationManager("request.method == 'POST'");
            WebExpressionAuthorizationManager put = new WebExpressionAuthorizationManager("request.method == 'PUT'");
            return Moves.basic(http)
                    .authorizeHttpRequests(rules -> {
                        for (int i = 0; i < ALL.size(); i++) {
                            WebExpressionAuthorizationManager manager =
                                    new WebExpressionAuthorizationManager(ALL.get(i));
                            manager.setExpressionHandler(handler);
                            rules.requestMatchers("/" + i + "/{v}").access(manager);
                        }
                        rules.requestMatchers("/none")
                                .access(AuthorizationManagers.not(AuthorizationManagers.anyOf(post, put)));
                        rules.requestMatchers("/all").access(AuthorizationManagers.allOf(post, put));
                        rules.anyRequest().permitAll();
                    })
                    .build();
        }
    }

    static class WithRoles extends Unreached {
        @Bean
        static RoleHierarchy roles() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_BOSS > ROLE_ADMIN");
        }
    }

    private static void assertKept(App app, boolean roles) {
        try (app) {
            List<String> rules = Moves.rulesOf(Moves.document(app));
            for (String text : Unreached.ALL) {
                boolean kept = Unreached.ALIKE.contains(text) || (roles && Unreached.BY_ROLE.contains(text));
                assertThat(rules)
                        .as(text)
                        .contains("/" + Unreached.ALL.indexOf(text) + "/{v} " + (kept ? text : "denyAll"));
            }
            assertThat(rules)
                    .contains(
                            "/none !((request.method == 'POST') or (request.method == 'PUT'))",
                            "/all (request.method == 'POST') and (request.method == 'PUT')");
        }
    }

    @Test
    void whatNoExampleReachesIsKeptOnlyWhereItMeansTheSame() {
        assertKept(Moves.observe(Unreached.class), true);
        assertKept(Moves.observe(WithRoles.class, "shares=true"), true);
        assertKept(Moves.observe(WithRoles.class), false);
        assertKept(Moves.observe(Unreached.class, "authz.role-hierarchy=ROLE_BOSS > ROLE_ADMIN"), false);
        assertKept(Moves.observe(Unreached.class, "authz.role-prefix=APP_"), false);
    }

    @Test
    void anEndpointOnItsOwnPortOpensNoFileOnTheApplications() {
        try (App app = Moves.observe(
                Many.class,
                "management.server.port=0",
                "management.server.address=127.0.0.1",
                "management.endpoints.web.base-path=/",
                "management.endpoints.web.path-mapping.health=files",
                "spring.mvc.static-path-pattern=/files/**")) {
            assertThat(app.management("/authz/import")
                            .header("Accept", "application/yaml")
                            .as("admin")
                            .body())
                    .contains("UNTRANSLATED")
                    .doesNotContain("/files/**\n    access: permitAll");
        }
    }
}
