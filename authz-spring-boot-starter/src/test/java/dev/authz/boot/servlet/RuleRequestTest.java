package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Reply;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;

class RuleRequestTest {
    @AutoClose
    private static final App app = App.start("""
            authz.rules:
              - {path: /form/**, access: "request.getParameter('debug') == null"}
              - {path: /session, access: "request.session.getAttribute('locked') == null and request.getSession(true) != null"}
              - {path: /**, access: permitAll}
            """, Handlers.class);

    @RestController
    static class Handlers {
        @PostMapping("/form/raw")
        byte[] raw(HttpServletRequest request) throws IOException {
            return request.getInputStream().readAllBytes();
        }

        @PostMapping("/form/text")
        String text(HttpServletRequest request) throws IOException {
            return request.getReader().readLine();
        }

        @PostMapping("/form/bound")
        String bound(@RequestParam List<String> a, @RequestParam String b) {
            return a + b;
        }

        @PostMapping("/old")
        ModelAndView old() {
            return new ModelAndView("forward:/form/bound?via=old");
        }

        @GetMapping("/session")
        String session() {
            return "reached";
        }

        @GetMapping("/lock")
        void lock(HttpSession session) {
            session.setAttribute("locked", true);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"raw|a=1&b=%C3%A9+x", "text|a=1&b=%C3%A9+x", "bound|[0, 1]\u00e9 x"})
    void theHandlerGetsTheFormAsIfNoRuleHadReadIt(String handler, String expected) {
        assertThat(app.call("POST", "/form/" + handler + "?a=0")
                        .form("a=1&b=%C3%A9+x")
                        .send()
                        .body())
                .isEqualTo(expected);
    }

    @Test
    void aParameterCannotHideInTheBody() {
        assertThat(app.call("POST", "/form/raw").form("debug=1").status()).isEqualTo(401);
        assertThat(app.call("POST", "/form/raw")
                        .form("a=1&".repeat(10_000) + "b=1")
                        .status())
                .isEqualTo(401);
        assertThat(app.call("POST", "/form/raw").form("%zz=1").status()).isEqualTo(401);
    }

    @Test
    void aRuleReadsASessionAndMakesNone() {
        Reply first = app.get("/session").send();
        assertThat(first.body()).isEqualTo("reached");
        assertThat(first.header("Set-Cookie")).isNull();
        assertThat(app.get("/session")
                        .header("Cookie", app.get("/lock").send().cookie())
                        .status())
                .isEqualTo(401);
    }

    @Test
    void norBehindAForwardThatHasAQueryOfItsOwn() {
        assertThat(app.call("POST", "/old?page=2").form("a=1&b=2&debug=1").status())
                .isEqualTo(401);
        assertThat(app.call("POST", "/old?a=0").form("a=1&b=2").send().body()).isEqualTo("[0, 1]2");
    }
}
