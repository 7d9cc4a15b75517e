package dev.authz.boot.servlet.internal.request;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.core.identity.Authentication;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.util.Collections;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** What is in the HTTP session outlives an upgrade, so the fixture may never change. */
class SessionFormatTest {
    private static final Authentication CALLER = Authentication.of("张 三+1", "ROLE_ADMIN", "report:read", "CN=a b,OU=c");

    private static Properties fixture() throws IOException {
        return PropertiesLoaderUtils.loadProperties(new ClassPathResource("stored/session-format-1.properties"));
    }

    private static Optional<Authentication> read(Object stored) {
        MockHttpServletRequest request = new MockHttpServletRequest();
        request.getSession().setAttribute("dev.authz.caller", stored);
        return SessionCaller.read(request);
    }

    @Test
    void formatOneIsReadAndWritten() throws IOException {
        String stored = fixture().getProperty("dev.authz.caller");
        MockHttpSession session = new MockHttpSession();
        SessionCaller.write(session, CALLER);
        assertThat(Collections.list(session.getAttributeNames())).containsExactly("dev.authz.caller");
        assertThat(session.getAttribute("dev.authz.caller")).isEqualTo(stored);
        assertThat(read(stored)).contains(CALLER);
    }

    @Test
    void anythingElseCountsAsSignedOut() {
        assertThat(Stream.of("2 lisi ROLE_A", "1", "1 %zz", "", 7).map(SessionFormatTest::read))
                .allMatch(Optional::isEmpty);
    }

    @RestController
    static class Restorer {
        @GetMapping("/restore")
        void restore(HttpSession session) throws IOException {
            fixture().forEach((name, value) -> session.setAttribute((String) name, value));
        }
    }

    @Test
    void aRememberedUrlOfFormatOneIsResumed() {
        try (App app = App.start(
                "authz: {users: [{name: lisi, password: '{noop}pw'}], rules: [{path: /**, access: permitAll}]}",
                Restorer.class)) {
            String session = app.get("/restore").send().cookie();
            assertThat(app.call("POST", "/login")
                            .header("Cookie", session)
                            .form("username=lisi&password=pw")
                            .send()
                            .location())
                    .isEqualTo("/r/a%20b?x=1");
        }
    }
}
