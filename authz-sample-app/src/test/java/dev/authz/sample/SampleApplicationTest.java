package dev.authz.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

class SampleApplicationTest {
    private static final HttpClient client = HttpClient.newHttpClient();
    private static final Map<String, ConfigurableApplicationContext> byStrategy = new HashMap<>();

    @AfterAll
    static void stop() {
        byStrategy.values().forEach(ConfigurableApplicationContext::close);
    }

    private static HttpRequest.Builder request(String strategy, String path) {
        String port = byStrategy
                .computeIfAbsent(
                        strategy,
                        name -> SpringApplication.run(
                                SampleApplication.class,
                                "--server.port=0",
                                "--server.shutdown=immediate",
                                "--authz.strategy=" + name))
                .getEnvironment()
                .getProperty("local.server.port");
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    }

    private static HttpRequest.Builder request(String path) {
        return request("affirmative", path);
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # strategy  | path    | anonymous | zhangsan | lisi | wangwu
            affirmative | /       | 200       | 200      | 200  | 200
            affirmative | /r/r1   | 401       | 200      | 403  | 403
            affirmative | /r/r2   | 401       | 200      | 200  | 200
            affirmative | /r/vote | 401       | 200      | 200  | 200
            consensus   | /       | 200       | 200      | 200  | 200
            consensus   | /r/r1   | 401       | 200      | 403  | 403
            consensus   | /r/r2   | 401       | 200      | 200  | 200
            consensus   | /r/vote | 401       | 200      | 200  | 403
            unanimous   | /       | 200       | 200      | 200  | 200
            unanimous   | /r/r1   | 401       | 200      | 403  | 403
            unanimous   | /r/r2   | 401       | 200      | 200  | 200
            unanimous   | /r/vote | 401       | 403      | 403  | 403
            """)
    void theStrategyChangesOnlyTheVote(String strategy, String path, int anonymous, int zhangsan, int lisi, int wangwu)
            throws Exception {
        List<Integer> statuses =
                new ArrayList<>(List.of(send(request(strategy, path)).statusCode()));
        for (String user : List.of("zhangsan", "lisi", "wangwu")) {
            String credentials = Base64.getEncoder().encodeToString((user + ":123").getBytes(UTF_8));
            statuses.add(send(request(strategy, path).header("Authorization", "Basic " + credentials))
                    .statusCode());
        }

        assertThat(statuses).containsExactly(anonymous, zhangsan, lisi, wangwu);
    }

    @Test
    void theHomePageLinksToEachResource() throws Exception {
        assertThat(send(request("/")).body())
                .contains(
                        "Nobody is signed in",
                        "href=\"/login\"",
                        "href=\"/r/r1\"",
                        "href=\"/r/r2\"",
                        "href=\"/r/vote\"");
    }

    @Test
    void formLoginForwardsToTheSuccessPageAndLastsUntilLogout() throws Exception {
        HttpResponse<String> login = send(request("/login")
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("username=lisi&password=123")));
        String cookie = login.headers().firstValue("Set-Cookie").orElseThrow().replaceFirst(";.*", "");

        assertThat(login.statusCode()).isEqualTo(200);
        assertThat(login.body()).contains("Signed in as <b>lisi</b>");
        assertThat(send(request("/").header("Cookie", cookie)).body()).contains("Signed in as <b>lisi</b>");

        send(request("/logout").header("Cookie", cookie).POST(HttpRequest.BodyPublishers.noBody()));

        assertThat(send(request("/r/r2").header("Cookie", cookie)).statusCode()).isEqualTo(401);
    }
}
