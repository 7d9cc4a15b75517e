package consumer.support;

import java.net.http.HttpHeaders;

/** An HTTP response. */
public record Reply(int status, HttpHeaders headers, String body) {
    /** All values of a header, joined; empty if it is absent. */
    public String header(String name) {
        return String.join(", ", headers.allValues(name));
    }

    /** A cookie that was set, as a request sends it back. */
    public String cookie(String name) {
        return headers.allValues("Set-Cookie").stream()
                .filter(cookie -> cookie.startsWith(name + "="))
                .map(cookie -> cookie.replaceFirst(";.*", ""))
                .findFirst()
                .orElseThrow(() -> new AssertionError("No cookie " + name + " in " + this));
    }

    /** The redirect's target without scheme and host. */
    public String location() {
        return header("Location").replaceFirst("^http://127\\.0\\.0\\.1:[0-9]+", "");
    }
}
