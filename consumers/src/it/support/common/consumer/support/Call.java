package consumer.support;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;

/** One HTTP request to loopback. Redirects are not followed, and no cookie is kept. */
public final class Call {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final HttpRequest.Builder request;

    public Call(int port, String target) {
        request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + target))
                .timeout(Duration.ofMinutes(1));
    }

    public Call header(String name, String value) {
        request.setHeader(name, value);
        return this;
    }

    /** Signs in by HTTP Basic with the password "pw"; "anonymous" sends no credentials. */
    public Call as(String user) {
        byte[] credentials = (user + ":pw").getBytes(StandardCharsets.UTF_8);
        return user.equals("anonymous")
                ? this
                : header("Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
    }

    public Call inBrowser() {
        return header("Accept", "text/html,*/*;q=0.8")
                .header("Sec-Fetch-Mode", "navigate")
                .header("Sec-Fetch-Dest", "document");
    }

    public Call method(String method) {
        request.method(method, HttpRequest.BodyPublishers.noBody());
        return this;
    }

    public Call post(String form) {
        request.POST(HttpRequest.BodyPublishers.ofString(form));
        return header("Content-Type", "application/x-www-form-urlencoded");
    }

    public int status() {
        return send().status();
    }

    public String body() {
        return send().body();
    }

    public Reply send() {
        HttpResponse<String> response = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Reply(response.statusCode(), response.headers(), response.body());
    }
}
