package dev.authz.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Small requests over the JDK's kept-alive connections. */
final class Client {
    record Answer(int status, String body, String cookie) {}

    private Client() {}

    static Answer get(String url, String header, String value) throws IOException {
        HttpURLConnection connection = open(url);
        connection.setRequestProperty(header, value);
        return answerOf(connection);
    }

    static Answer post(String url, String form) throws IOException {
        HttpURLConnection connection = open(url);
        connection.setDoOutput(true);
        connection.getOutputStream().write(form.getBytes(StandardCharsets.UTF_8));
        return answerOf(connection);
    }

    private static HttpURLConnection open(String url) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
        connection.setInstanceFollowRedirects(false);
        connection.setReadTimeout(30_000);
        connection.setRequestProperty("Accept", "*/*");
        return connection;
    }

    private static Answer answerOf(HttpURLConnection connection) throws IOException {
        int status = connection.getResponseCode();
        try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            return new Answer(
                    status,
                    body == null ? "" : new String(body.readAllBytes(), StandardCharsets.UTF_8),
                    Objects.toString(connection.getHeaderField("Set-Cookie"), "")
                            .replaceFirst(";.*", ""));
        }
    }
}
