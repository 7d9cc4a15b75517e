package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Rewrite;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;

class AmbiguousPathTest {
    private static final String RULES = """
            authz.rules:
              - {path: [/closed, /100%, /a b, /文档], access: denyAll}
              - {path: /**, access: permitAll}
            """;

    @AutoClose
    private static final App app = App.start(RULES.replace(" /100%,", ""), Echo.class, LenientContainer.class);

    @AutoClose
    private static final App relaxed =
            App.start(RULES + "authz.web.allow-in-path: semicolon, encoded-percent", Echo.class);

    /** Tomcat refuses some kinds itself, where another container or setting would pass them on. */
    static class LenientContainer {
        @Bean
        FilterRegistrationBean<Rewrite> lenient() {
            FilterRegistrationBean<Rewrite> registration = new FilterRegistrationBean<>(new Rewrite("X-Path"));
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
            return registration;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/a//b, a double slash",
        "/a/./b, a dot segment",
        "/a/../b, a dot segment",
        "/a;b, a semicolon",
        "/a%3Bb, a semicolon",
        "/a%2eb, an encoded dot",
        "/a%25b, an encoded percent sign",
        "/a%0Ab, a control character",
        "/a%7Fb, a control character"
    })
    void theRefusalNamesTheKind(String path, String kind) {
        Reply reply = app.get(path).send();

        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.header("Content-Type")).startsWith("application/problem+json");
        assertThat(reply.body()).contains(kind);
        assertThat(app.get(path).inBrowser().send().body()).contains("<html", kind);
    }

    @ParameterizedTest
    @CsvSource({
        "/a\\b, a backslash",
        "/a%5Cb, a backslash",
        "/a%2Fb, an encoded slash",
        "/a%00b, a control character",
        "/a%C0%AFb, invalid UTF-8",
        "/a%zz, a malformed percent escape"
    })
    void whatTomcatRefusesIsRefusedByNameBehindALenientContainer(String path, String kind) {
        Reply reply = app.get("/a").header("X-Path", path).send();

        assertThat(app.get(path).status()).isEqualTo(400);
        assertThat(reply.status()).isEqualTo(400);
        assertThat(reply.body()).contains(kind);
    }

    @ParameterizedTest
    @CsvSource({"/a%20b, 401", "/%E6%96%87%E6%A1%A3, 401", "/a+b, 200", "/.well-known/a..b, 200", "/a?b=//;%25, 200"})
    void spacesOtherScriptsAndQueriesAreOrdinary(String path, int status) {
        assertThat(app.get(path).status()).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({
        "/a;b=1, 200",
        "/closed;b=1, 401",
        "/50%25, 200",
        "/100%25, 401",
        "/a/..;/closed, 400",
        "/;a/closed, 400",
        "/a//b, 400",
        "/a%2eb, 400"
    })
    void anOptInAdmitsItsKindAloneAndHidesNoRule(String path, int status) {
        assertThat(relaxed.get(path).status()).isEqualTo(status);
    }
}
