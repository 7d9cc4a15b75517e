package consumer.moving;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import dev.authz.core.Authorizer;
import dev.authz.core.identity.Authentication;
import dev.authz.core.web.Rule;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.http.HttpMethod;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.authentication.RememberMeAuthenticationToken;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authorization.AuthenticatedAuthorizationManager;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.WebSecurityCustomizer;
import org.springframework.security.config.annotation.web.configurers.AuthorizeHttpRequestsConfigurer;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.web.context.WebApplicationContext;

/**
 * Builds chains with Spring Security's DSL, imports them, and puts the same requests to its filters and to the document.
 * -Dimport.seed and -Dimport.rounds vary the chains. -Dimport.lists names a folder whose folders each have an
 * application.yml with authz.rules, and makes a chain of each.
 */
class ImportAgreesTest {
    private static final List<String> SEGMENTS =
            List.of("a", "b", "c", "a", "b", "*", "{v}", "*.js", "a?", "{n:[0-9]+}");
    private static final List<String> WORDS = List.of("a", "b", "c", "ab", "7", "x.js");
    private static final List<String> ACCESS = List.of(
            "permitAll",
            "permitAll",
            "denyAll",
            "authenticated",
            "anonymous",
            "fullyAuthenticated",
            "rememberMe",
            "hasRole('A')",
            "hasAnyRole('A','B')",
            "hasAuthority('read')",
            "hasAnyAuthority('read','ROLE_B')",
            "!hasRole('B')",
            "hasRole('A') and hasAuthority('read')",
            "hasRole('B') or anonymous",
            "isAuthenticated() and !hasRole('A')");
    private static final List<String> METHODS = List.of("GET", "POST", "PUT", "PATCH", "DELETE");
    private static final Pattern CALL = Pattern.compile("(\\w+)(?:\\(([^()]+)\\))?");

    record Written(List<String> paths, List<String> methods, String access) {}

    /** No scope stands for all requests. */
    record Chain(List<String> scope, List<Written> rules) {}

    private static List<Chain> chains = List.of();

    static class Generated implements ImportBeanDefinitionRegistrar {
        @Override
        public void registerBeanDefinitions(AnnotationMetadata importer, BeanDefinitionRegistry registry) {
            IntStream.range(0, chains.size())
                    .forEach(i -> registry.registerBeanDefinition(
                            "chain" + i,
                            new RootBeanDefinition(
                                    SecurityFilterChain.class,
                                    () -> build(chains.get(i), ((BeanFactory) registry).getBean(HttpSecurity.class)))));
        }
    }

    @Import(Generated.class)
    static class Chains {

        @Bean
        WebSecurityCustomizer ignoring() {
            return web -> web.ignoring().requestMatchers("/actuator/authz/import", "/c/b/**");
        }
    }

    private static SecurityFilterChain build(Chain chain, HttpSecurity http) {
        try {
            if (!chain.scope().isEmpty()) {
                http.securityMatcher(chain.scope().toArray(String[]::new));
            }
            if (!chain.rules().isEmpty()) {
                http.authorizeHttpRequests(registry -> chain.rules().forEach(rule -> {
                    String[] paths = rule.paths().toArray(String[]::new);
                    if (rule.methods().isEmpty()) {
                        require(registry.requestMatchers(paths), rule.access());
                    }
                    rule.methods()
                            .forEach(method -> require(
                                    registry.requestMatchers(HttpMethod.valueOf(method), paths), rule.access()));
                }));
            }
            return Moves.basic(http).logout(logout -> logout.disable()).build();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    private static void require(AuthorizeHttpRequestsConfigurer<HttpSecurity>.AuthorizedUrl url, String access) {
        Matcher call = CALL.matcher(access);
        String name = call.matches() ? call.group(1) : access;
        String[] arguments = call.matches() && call.group(2) != null
                ? call.group(2)
                        .replaceAll(name.endsWith("Role") ? "'(ROLE_)?" : "'", "")
                        .split(", ?", -1)
                : new String[0];
        switch (name) {
            case "permitAll" -> url.permitAll();
            case "denyAll" -> url.denyAll();
            case "authenticated" -> url.authenticated();
            case "anonymous" -> url.anonymous();
            case "fullyAuthenticated" -> url.fullyAuthenticated();
            case "rememberMe" -> url.rememberMe();
            case "hasRole" -> url.hasRole(arguments[0]);
            case "hasAnyRole" -> url.hasAnyRole(arguments);
            case "hasAuthority" -> url.hasAuthority(arguments[0]);
            case "hasAnyAuthority" -> url.hasAnyAuthority(arguments);
            case "!hasRole('B')" -> url.not().hasRole("B");
            case "hasRole('B') or anonymous" ->
                url.access(AuthorizationManagers.anyOf(
                        AuthorityAuthorizationManager.hasRole("B"), AuthenticatedAuthorizationManager.anonymous()));
            case "hasRole('A') and hasAuthority('read')" ->
                url.access(AuthorizationManagers.allOf(
                        AuthorityAuthorizationManager.hasRole("A"),
                        AuthorityAuthorizationManager.hasAuthority("read")));
            default -> url.access(new WebExpressionAuthorizationManager(access));
        }
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String pattern(Random random) {
        return IntStream.range(0, 1 + random.nextInt(3))
                        .mapToObj(i -> "/" + pick(random, SEGMENTS).replaceFirst("\\{(\\w)", "{$1" + i))
                        .collect(Collectors.joining())
                + pick(random, List.of("", "", "/**", "/**", "/"));
    }

    private static Chain generate(Random random, List<String> scope) {
        List<Written> rules = new ArrayList<>();
        for (int left = random.nextInt(8) == 0 ? 0 : 3 + random.nextInt(10); left > 0; left--) {
            rules.add(new Written(
                    left == 1 && random.nextBoolean()
                            ? List.of("/**")
                            : Stream.generate(() -> pattern(random))
                                    .limit(1 + random.nextInt(3))
                                    .toList(),
                    random.nextInt(3) > 0
                            ? List.of()
                            : Stream.generate(() -> pick(random, METHODS.subList(0, 3)))
                                    .limit(1 + random.nextInt(2))
                                    .distinct()
                                    .toList(),
                    pick(random, ACCESS)));
        }
        return new Chain(scope, rules);
    }

    static LongStream seeds() {
        return LongStream.range(0, Integer.getInteger("import.rounds", 5))
                .map(round -> Long.getLong("import.seed", 1) + round);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void generatedChainsAndTheirImportAnswerAlike(long seed) throws Exception {
        Random random = new Random(seed);
        List<Chain> generated = new ArrayList<>(List.of(
                generate(random, List.of("/a/" + pick(random, List.of("a", "*", "{s}")) + "/**")),
                generate(random, List.of("/b/**", pick(random, List.of("/c", "/ab/*", "/*/c/**")))),
                generate(random, List.of("/a/**"))));
        if (random.nextInt(3) > 0) {
            generated.add(generate(random, List.of()));
        }
        agree(
                generated,
                Stream.generate(() -> instance(pattern(random), random)).limit(300));
    }

    private static String instance(String pattern, Random random) {
        String path = Pattern.compile("/\\*\\*|\\{[^/]*}|\\*|\\?")
                .matcher(pattern)
                .replaceAll(found -> found.group().equals("/**")
                        ? pick(random, List.of("", "/", "/a", "/7/x.js"))
                        : found.group().equals("?") ? "b" : pick(random, WORDS));
        return path.isEmpty() ? "/" : path.replace("//", "/");
    }

    static Stream<Path> lists() throws IOException {
        try (Stream<Path> folders = Files.list(Path.of(System.getProperty("import.lists")))) {
            return folders.sorted().toList().stream();
        }
    }

    private static List<String> values(Object value) {
        return value instanceof List<?> list
                ? list.stream().map(Object::toString).toList()
                : Stream.ofNullable(value).map(Object::toString).toList();
    }

    private static List<Written> rulesOf(Object list) {
        return ((List<?>) list)
                .stream()
                        .map(rule -> (Map<?, ?>) rule)
                        .map(rule -> new Written(
                                values(rule.get("path")),
                                values(rule.get("method")),
                                rule.get("access").toString()))
                        .toList();
    }

    @ParameterizedTest
    @MethodSource("lists")
    @EnabledIfSystemProperty(named = "import.lists", matches = ".+")
    void givenListsAndTheirImportAnswerAlike(Path list) throws Exception {
        // The DSL has no ** in the middle of a pattern.
        List<Written> rules = rulesOf(((Map<?, ?>) Moves.parsed(Files.readString(list.resolve("application.yml")))
                                .get("authz"))
                        .get("rules"))
                .stream()
                .map(rule -> new Written(
                        rule.paths().stream()
                                .filter(path -> !path.contains("/**/"))
                                .toList(),
                        rule.methods(),
                        rule.access()))
                .filter(rule -> !rule.paths().isEmpty())
                .toList();
        Random random = new Random(1);
        agree(
                List.of(new Chain(List.of(), rules)),
                rules.stream()
                        .flatMap(rule -> rule.paths().stream())
                        .flatMap(path -> Stream.of(path, path, path + "/x"))
                        .map(path -> instance(path, random)));
    }

    private static List<Authentication> callersOf(List<Chain> all) {
        List<String> named = all.stream()
                .flatMap(chain -> chain.rules().stream())
                .flatMap(rule -> Pattern.compile("'([^']+)'")
                        .matcher(rule.access())
                        .results()
                        .map(found -> (rule.access().contains("Role") ? "ROLE_" : "")
                                + found.group(1).replaceFirst(rule.access().contains("Role") ? "^ROLE_" : "^", "")))
                .distinct()
                .toList();
        return Stream.concat(
                        Stream.of(
                                Authentication.anonymous(),
                                Authentication.of("none"),
                                Authentication.of("all", named),
                                Authentication.of("all", named).remembered()),
                        named.stream().map(name -> Authentication.of("one", name)))
                .toList();
    }

    private static void agree(List<Chain> written, Stream<String> paths) throws Exception {
        chains = written;
        try (App app = Moves.observe(
                Chains.class, "logging.level.dev.authz=error", "logging.level.org.springframework=error")) {
            Map<String, Object> imported =
                    Moves.parsed(app.get("/actuator/authz/import").body());
            String document = (String) imported.get("document");
            assertThat((List<?>) imported.get("untranslated")).as(document).isEmpty();
            Authorizer.Builder ours = Authorizer.builder();
            for (Written rule : rulesOf(Moves.parsed(document).get("rules"))) {
                Rule any = Rule.path(rule.paths().toArray(String[]::new)).access(rule.access());
                ours.rule(
                        rule.methods().isEmpty()
                                ? any
                                : any.method(
                                        rule.methods().get(0), rule.methods().toArray(String[]::new)));
            }
            Authorizer authorizer = ours.build();
            List<String> differing = new ArrayList<>();
            List<Authentication> callers = callersOf(written);
            for (String path : paths.distinct().toList()) {
                for (String method : METHODS) {
                    for (Authentication caller : callers) {
                        if (authorizer.decide(method, path, caller).isGranted() != passes(app, method, path, caller)) {
                            differing.add(method + " " + path + " for " + caller);
                        }
                    }
                }
            }
            assertThat(differing).as("%s%n%s", written, document).isEmpty();
        }
    }

    private static boolean passes(App app, String method, String path, Authentication caller) throws Exception {
        MockHttpServletRequest request =
                new MockHttpServletRequest(((WebApplicationContext) app.context()).getServletContext(), method, path);
        request.setServletPath(path);
        List<GrantedAuthority> held = AuthorityUtils.createAuthorityList(caller.getAuthorities());
        if (caller.isAuthenticated()) {
            new RequestAttributeSecurityContextRepository()
                    .saveContext(
                            new SecurityContextImpl(
                                    caller.isRememberMe()
                                            ? new RememberMeAuthenticationToken("key", "somebody", held)
                                            : new TestingAuthenticationToken("somebody", "", held)),
                            request,
                            null);
        }
        MockFilterChain application = new MockFilterChain();
        app.context()
                .getBean("springSecurityFilterChain", Filter.class)
                .doFilter(request, new MockHttpServletResponse(), application);
        return application.getRequest() != null;
    }
}
