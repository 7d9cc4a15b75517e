package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Users;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.AntPathMatcher;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.PathMatchConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.util.UrlPathHelper;

@SuppressWarnings("removal")
class OlderMatchingTest {
    @RestController
    static class Handlers {
        @GetMapping({"/admin/panel", "/files/**/export", "/trees/**/", "/api"})
        String closed() {
            return "closed";
        }

        @GetMapping("/users/{id}")
        String user(@PathVariable long id) {
            return "user " + id;
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            /api/admin/panel,        '',    403
            /api/admin%61panel,      cp037, 403
            /api/files/a/b/export,   '',    403
            /api/trees/a,            '',    403
            /api,                    '',    403
            /api/users/007,          '',    403
            /api/users/8,            '',    200
            """)
    void whatTheAntMatcherTakesForTheSameIsDecidedToo(String path, String charset, int status) {
        assertThat(app.get(path)
                        .header("Content-Type", "text/plain" + (charset.isEmpty() ? "" : ";charset=" + charset))
                        .as("user")
                        .status())
                .isEqualTo(status);
    }

    @AutoClose
    private static final App app = App.start(Users.YAML + """
            spring.mvc.servlet.path: /api
            spring.servlet.encoding.force: false
            management.endpoints.web.exposure.include: authz
            authz.rules:
              - {path: [/api/admin/panel, /api/files/**/export, /api/trees/**/, /api/api, /api/users/7], access: "hasRole('ADMIN')"}
              - {path: /**, access: permitAll}
            """, Handlers.class, OnePathTest.AntMatcher.class);

    @Test
    void theConsoleReadsItsMappings() {
        assertThat(app.get("/api/actuator/authz/explain?path=/api/files/a/export")
                        .send()
                        .body())
                .contains("\"granted\":false");
        assertThat(app.get("/api/actuator/authz/matrix").send().body()).contains("/api/files/**/export");
    }

    static class Lenient implements WebMvcConfigurer {
        @Override
        public void configurePathMatch(PathMatchConfigurer configurer) {
            AntPathMatcher matcher = new AntPathMatcher();
            matcher.setTrimTokens(true);
            configurer.setPathMatcher(matcher).setUrlPathHelper(new UrlPathHelper() {});
        }
    }

    @Test
    void aMatcherWhoseReadingsCannotBeListedStopsStartUp() {
        assertThat(App.refusal("authz.rules: [{path: /**, access: permitAll}]", Lenient.class))
                .contains("2 problems", "plain AntPathMatcher", "plain UrlPathHelper");
    }
}
