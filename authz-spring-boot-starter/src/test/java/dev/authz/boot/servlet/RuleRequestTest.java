package dev.authz.boot.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.servlet.internal.request.ReplayableForm;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Reply;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.mock.web.DelegatingServletInputStream;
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
              - {path: /own, access: "request.getParameter('owner') == 'bob'"}
              - {path: /session, access: "request.session.getAttribute('locked') == null and request.getSession(true) != null"}
              - {path: /**, access: permitAll}
            """, Handlers.class);

    @RestController
    static class Handlers {
        @PostMapping("/form/raw")
        byte[] raw(HttpServletRequest request) throws IOException {
            return request.getInputStream().readAllBytes();
        }

        @PostMapping("/own")
        String own(InputStream body, @RequestParam(required = false) String owner) throws IOException {
            return owner + " " + body.readAllBytes().length;
        }

        @PostMapping("/form/text")
        String text(HttpServletRequest request) throws IOException {
            return request.getReader().readLine();
        }

        @PostMapping("/form/bound")
        String bound(@RequestParam List<String> a, @RequestParam String b) {
            return a + b;
        }

        /** Gives each request a language, and trims the fields of those whose body it keeps. */
        @Bean
        FilterRegistrationBean<Filter> earlier() {
            FilterRegistrationBean<Filter> first = new FilterRegistrationBean<>((given, response, chain) -> {
                HttpServletRequest request = (HttpServletRequest) given;
                if (request.getHeader("Peek") != null) {
                    request.getReader().mark(1);
                }
                byte[] kept = request.getHeader("Keep") == null
                        ? null
                        : request.getInputStream().readAllBytes();
                chain.doFilter(
                        new HttpServletRequestWrapper(request) {
                            @Override
                            public ServletInputStream getInputStream() throws IOException {
                                return kept == null
                                        ? super.getInputStream()
                                        : new DelegatingServletInputStream(new ByteArrayInputStream(kept));
                            }

                            @Override
                            public Map<String, String[]> getParameterMap() {
                                Map<String, String[]> all = new HashMap<>(super.getParameterMap());
                                all.putIfAbsent("lang", new String[] {"en"});
                                if (request.getHeader("Clean") != null) {
                                    all.replaceAll((name, values) -> Stream.of(values)
                                            .map(value -> value.replace("<", ""))
                                            .toArray(String[]::new));
                                }
                                if (kept != null && !request.getHeader("Keep").equals("only")) {
                                    all.putAll(ReplayableForm.parse(
                                            new String(kept, StandardCharsets.UTF_8).replace("+", ""),
                                            StandardCharsets.UTF_8));
                                }
                                return all;
                            }

                            @Override
                            public String getParameter(String name) {
                                String[] values = request.getHeader("Hide") == null ? getParameterValues(name) : null;
                                return values == null ? null : values[0];
                            }

                            @Override
                            public String[] getParameterValues(String name) {
                                return getParameterMap().get(name);
                            }
                        },
                        response);
            });
            first.setOrder(Integer.MIN_VALUE);
            return first;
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

    @Test
    void whatAnEarlierFilterOffersNeitherHidesTheFormNorComesTwice() {
        assertThat(app.call("POST", "/form/raw").form("lang=de&debug=1").status())
                .isEqualTo(401);
        assertThat(app.call("POST", "/form/bound")
                        .header("Keep", "yes")
                        .form("a=+1&b=2+")
                        .send()
                        .body())
                .isEqualTo("[1]2");
    }

    @Test
    void aFilterThatKeepsTheBodyHidesNoFieldFromTheRule() {
        assertThat(app.call("POST", "/form/raw?v=1")
                        .header("Keep", "only")
                        .form("debug=1")
                        .status())
                .isEqualTo(401);
        assertThat(app.call("POST", "/form/raw?v=1")
                        .header("Keep", "only")
                        .form("a=1")
                        .send()
                        .body())
                .isEqualTo("a=1");
    }

    @Test
    void aFilterThatCleansParametersStillDoes() {
        assertThat(app.call("POST", "/form/bound")
                        .header("Clean", "yes")
                        .form("a=%3C1&b=%3C2")
                        .send()
                        .body())
                .isEqualTo("[1]2");
    }

    @Test
    void andGivesTheHandlerNoParameterThatTheFilterDidNot() {
        assertThat(app.call("POST", "/form/bound")
                        .header("Keep", "only")
                        .form("a=1&b=2")
                        .status())
                .isEqualTo(400);
    }

    @Test
    void aFieldGrantsOnlyIfTheHandlerGetsItToo() {
        assertThat(app.call("POST", "/own")
                        .header("Hide", "yes")
                        .form("owner=bob")
                        .status())
                .isEqualTo(401);
        assertThat(app.call("POST", "/form/text")
                        .header("Peek", "yes")
                        .form("debug=1")
                        .status())
                .isEqualTo(401);
        assertThat(app.call("POST", "/form/text")
                        .header("Peek", "yes")
                        .form("a=1")
                        .send()
                        .body())
                .isEqualTo("a=1");
        assertThat(app.call("POST", "/own").form("owner=bob").send().body()).isEqualTo("bob 9");
        assertThat(app.call("POST", "/own")
                        .header("Keep", "and offer")
                        .form("owner=bob")
                        .send()
                        .body())
                .isEqualTo("bob 9");
        assertThat(app.call("POST", "/own")
                        .header("Keep", "only")
                        .form("owner=bob")
                        .status())
                .isEqualTo(401);
    }
}
