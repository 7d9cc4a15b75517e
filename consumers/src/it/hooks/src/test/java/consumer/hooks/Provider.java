package consumer.hooks;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;

/** A stand-in for an OAuth2 provider, on loopback. It knows one user, whose token has the scope "read". */
record Provider(HttpServer server) implements AutoCloseable {
    static Provider start() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", Provider::answer);
        server.start();
        return new Provider(server);
    }

    private static void answer(HttpExchange exchange) throws IOException {
        String form = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
        String json = switch (exchange.getRequestURI().getPath()) {
            case "/token" -> "{'access_token': 'good', 'token_type': 'Bearer', 'scope': 'read'}";
            case "/user" -> "{'login': 'wangwu', 'tenant': 'north'}";
            default ->
                "{'active': " + form.contains("token=good") + ", 'sub': 'wangwu', 'scope': 'read', 'tenant': 'north'}";
        };
        exchange.getResponseHeaders().set("Content-Type", "application/json");
        exchange.sendResponseHeaders(200, 0);
        try (exchange) {
            exchange.getResponseBody().write(json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
        }
    }

    String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
