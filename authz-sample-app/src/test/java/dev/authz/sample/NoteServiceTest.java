package dev.authz.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.intercept.AccessDeniedException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class NoteServiceTest {
    private final HttpClient client = HttpClient.newHttpClient();

    @Value("${local.server.port}")
    int port;

    @Autowired
    Archive archive;

    @ParameterizedTest
    @CsvSource({
        "/r/notes/of/lisi, lisi,     Renew the certificate",
        "/r/notes/1,       zhangsan, Buy tea",
        "/r/notes/report,  lisi,     3 in the archive",
        "/r/notes/all,     wangwu,   Buy tea"
    })
    void eachAnnotationAdmitsOneUser(String path, String admitted, String text) throws Exception {
        for (String user : List.of("zhangsan", "lisi", "wangwu")) {
            String credentials = Base64.getEncoder().encodeToString((user + ":123").getBytes(StandardCharsets.UTF_8));
            HttpResponse<String> reply = client.send(
                    HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                            .header("Authorization", "Basic " + credentials)
                            .build(),
                    HttpResponse.BodyHandlers.ofString());
            assertThat(reply.statusCode()).as(user).isEqualTo(user.equals(admitted) ? 200 : 403);
            assertThat(reply.body().contains(text)).as(user).isEqualTo(user.equals(admitted));
        }
    }

    @Test
    void theArchiveIsClosedWithoutRunAs() {
        assertThatThrownBy(() -> SecurityContextHolder.callAs(Authentication.of("lisi", "ROLE_r2"), archive::size))
                .isInstanceOf(AccessDeniedException.class);
    }
}
