package dev.authz.boot.login;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.boot.support.Call;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Reply;
import dev.authz.boot.support.Users;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CrossSiteTest {
    @AutoClose
    private static final App app = App.start(Users.YAML + """
            authz.login.trusted-origins: HTTPS://Friend.example:443/
            authz.rules:
              - {path: /**, access: permitAll}
            """, Echo.class);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET     | cross-site  | https://other.example       | app.example      | 200
            HEAD    | cross-site  | https://other.example       | app.example      | 200
            OPTIONS | cross-site  | https://other.example       | app.example      | 200
            POST    | cross-site  | https://friend.example      | app.example      | 200
            POST    |             | https://friend.example      | app.example      | 200
            POST    | cross-site  | http://friend.example       | app.example      | 403
            POST    | cross-site  | https://friend.example:8443 | app.example      | 403
            POST    | same-origin | https://proxy.example       | app.example      | 200
            POST    | none        |                             | app.example      | 200
            POST    | same-site   | https://a.app.example       | app.example      | 403
            POST    | cross-site  | http://app.example          | app.example      | 403
            POST    | cross-site  |                             | app.example      | 403
            POST    | unheard-of  |                             | app.example      | 403
            PUT     | cross-site  |                             | app.example      | 403
            PATCH   | cross-site  |                             | app.example      | 403
            DELETE  | cross-site  |                             | app.example      | 403
            POST    |             |                             | app.example      | 200
            POST    |             | https://app.example         | app.example      | 200
            POST    |             | https://app.example         | APP.example:443  | 200
            POST    |             | http://app.example:8080     | app.example:8080 | 200
            POST    |             | http://[::1]:8080           | [::1]:8080       | 200
            POST    |             | http://app.example:8081     | app.example:8080 | 403
            POST    |             | http://app.example          | app.example:8080 | 403
            POST    |             | https://app.example.test    | app.example      | 403
            POST    |             | null                        | app.example      | 403
            """)
    void headersThatAPageCannotForgeSettleIt(String method, String site, String origin, String host, int status) {
        Call call = app.call(method, "/a").header("Host", host);
        if (site != null) {
            call.header("Sec-Fetch-Site", site);
        }
        if (origin != null) {
            call.header("Origin", origin);
        }

        assertThat(call.status()).isEqualTo(status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/login", "/logout", "/a"})
    void aRefusalNamesItsCause(String path) {
        Reply reply = app.call("POST", path)
                .form("username=user&password=pw")
                .header("Sec-Fetch-Site", "cross-site")
                .send();

        assertThat(reply.status()).isEqualTo(403);
        assertThat(reply.body()).contains("cross-site", "authz.login.trusted-origins");
        assertThat(reply.header("Set-Cookie")).isNull();
    }
}
