package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Rewrite;
import dev.authz.boot.support.Users;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.UrlHandlerFilter;
import org.springframework.web.servlet.config.annotation.PathMatchConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.util.pattern.PathPatternParser;

/** The rules and Spring MVC must never read one request as two paths. */
class OnePathTest {
    private static final String RULES = Users.YAML + """
            spring.mvc.hiddenmethod.filter.enabled: true
            server.request.header.forwarded: {strategy: framework, use-prefix: true}
            spring.web.resources.static-locations: classpath:/dev/authz/boot/servlet/files/
            authz.rules:
              - {path: [/x, /x/later, /secret.txt], access: hasRole('ADMIN')}
              - {path: /item, method: DELETE, access: hasRole('ADMIN')}
              - {path: /report, method: GET, access: hasRole('ADMIN')}
              - {path: /**, access: permitAll}
            """;

    @AutoClose
    private static final App app = App.start(RULES, Handlers.class, LateRewrite.class);

    @RestController
    static class Handlers {
        @RequestMapping({"/x", "/item", "/report", "/open"})
        String any(HttpServletRequest request) {
            return request.getMethod();
        }

        @GetMapping("/x/later")
        Callable<String> later() {
            return () -> "later";
        }
    }

    static class LateRewrite {
        @Bean
        Rewrite rewrite() {
            return new Rewrite("X-Path");
        }
    }

    static class BareFilter {
        @Bean
        UrlHandlerFilter slashes() {
            return UrlHandlerFilter.trailingSlashHandler("/**").wrapRequest().build();
        }
    }

    static class RegisteredFilter {
        @Bean
        FilterRegistrationBean<UrlHandlerFilter> slashes() {
            return new FilterRegistrationBean<>(new BareFilter().slashes());
        }
    }

    /** What matching-strategy: ant-path-matcher amounts to, in the Boot versions that have it. */
    static class AntMatcher implements WebMvcConfigurer {
        @Override
        public void configurePathMatch(PathMatchConfigurer configurer) {
            configurer.setPatternParser(null);
        }
    }

    static class AnyCase implements WebMvcConfigurer {
        @Override
        public void configurePathMatch(PathMatchConfigurer configurer) {
            PathPatternParser parser = new PathPatternParser();
            parser.setCaseSensitive(false);
            configurer.setPatternParser(parser);
        }
    }

    private static List<Integer> statuses(Call call) {
        return Stream.of("anonymous", "user", "admin")
                .map(caller -> call.as(caller).status())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(classes = {BareFilter.class, RegisteredFilter.class})
    void twoSpellingsOfOneHandlerGetOneDecision(Class<?> filter) {
        try (App trimming = App.start(Users.YAML + """
                authz.rules:
                  - {path: [/x, /x/later], access: hasRole('ADMIN')}
                  - {path: /open, access: permitAll}
                  - {path: /**, access: hasRole('USER')}
                """, Handlers.class, filter)) {
            for (String path : List.of("/x", "/x/", "/x/later/")) {
                assertThat(statuses(trimming.get(path))).as(path).containsExactly(401, 403, 200);
            }
            assertThat(trimming.get("/open/").status()).isEqualTo(200);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/x/", "/X"})
    void otherwiseAnotherSpellingIsAnotherPath(String path) {
        assertThat(app.get(path).as("admin").status()).isEqualTo(404);
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /%78",
        "GET, /x?a=/open",
        "HEAD, /report",
        "GET, /secret.txt",
        "GET, /secret.txt/",
        "GET, /s%65cret.txt/"
    })
    void aRuleGovernsEveryWayToItsResource(String method, String path) {
        assertThat(statuses(app.call(method, path))).containsExactly(401, 403, 200);
    }

    @Test
    void aPathThatALaterFilterRewritesIsDecidedAgain() {
        assertThat(statuses(app.get("/open").header("X-Path", "/x"))).containsExactly(401, 403, 200);
        assertThat(app.get("/open").header("X-Path", "/x;a").status()).isEqualTo(400);
    }

    @Test
    void aHiddenMethodIsDecidedAsTheMethodItBecomes() {
        assertThat(statuses(app.call("POST", "/item").form("_method=delete"))).containsExactly(401, 403, 200);
        assertThat(app.call("POST", "/item").status()).isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({"/edge, /x", "/open, /x", "/x, /x", "/edge/, /x/later"})
    void aForwardedPrefixIsPartOfTheContextPath(String prefix, String path) {
        assertThat(statuses(app.get(path).header("X-Forwarded-Prefix", prefix))).containsExactly(401, 403, 200);
    }

    @Test
    void loginRedirectsStayUnderAForwardedPrefix() {
        Reply redirect =
                app.get("/x").header("X-Forwarded-Prefix", "/edge").inBrowser().send();
        Reply login = Users.login(app, "admin")
                .header("X-Forwarded-Prefix", "/edge")
                .header("Cookie", redirect.cookie())
                .send();

        assertThat(redirect.location()).isEqualTo("/edge/login");
        assertThat(login.location()).isEqualTo("/edge/x");
    }

    @Test
    void aCaseInsensitiveParserStopsStartUp() {
        assertThat(App.refusal(RULES, Handlers.class, AnyCase.class)).contains("1 problem", "case-sensitive");
    }
}
