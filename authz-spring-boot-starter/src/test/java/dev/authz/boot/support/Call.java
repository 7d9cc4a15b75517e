package dev.authz.boot.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;

/** One HTTP request to loopback, written to a socket as it stands, since clients tidy paths and refuse some headers. */
public final class Call {
    private final int port;
    private final String method;
    private final String target;
    private final Map<String, String> headers = new LinkedHashMap<>();
    private String body = "";

    public Call(int port, String method, String target) {
        this.port = port;
        this.method = method;
        this.target = target;
        headers.put("Host", "127.0.0.1:" + port);
    }

    public Call header(String name, String value) {
        headers.put(name, value);
        return this;
    }

    /** Signs in by HTTP Basic with the password "pw"; "anonymous" sends no credentials. */
    public Call as(String user) {
        return user.equals("anonymous") ? this : basic(user, "pw");
    }

    public Call basic(String user, String password) {
        return header(
                "Authorization",
                "Basic "
                        + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(StandardCharsets.UTF_8)));
    }

    /** Adds the headers of a top-level navigation. */
    public Call inBrowser() {
        return header("Accept", "text/html,*/*;q=0.8")
                .header("Sec-Fetch-Mode", "navigate")
                .header("Sec-Fetch-Dest", "document");
    }

    public Call form(String encoded) {
        body = encoded;
        return header("Content-Type", "application/x-www-form-urlencoded");
    }

    public int status() {
        return send().status();
    }

    public Reply send() {
        // HTTP/1.0 ends the body by closing, so there are no chunks to undo.
        StringBuilder request = new StringBuilder(method + " " + target + " HTTP/1.0\r\n");
        headers.forEach(
                (name, value) -> request.append(name).append(": ").append(value).append("\r\n"));
        request.append("Content-Length: ")
                .append(body.getBytes(StandardCharsets.UTF_8).length)
                .append("\r\n\r\n")
                .append(body);
        try (java.net.Socket socket = new java.net.Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write(request.toString().getBytes(StandardCharsets.UTF_8));
            return Reply.parse(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
