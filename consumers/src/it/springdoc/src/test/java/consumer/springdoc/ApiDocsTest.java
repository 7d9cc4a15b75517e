package consumer.springdoc;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ApiDocsTest {
    @Test
    void itsPagesFollowTheRulesAndDescribeASecuredHandlerWithoutItsCaller(CapturedOutput log) {
        try (App app = App.start(Orders.class)) {
            for (String path : List.of("/v3/api-docs", "/swagger-ui/index.html", "/swagger-ui/swagger-ui.css")) {
                assertThat(Stream.of("anonymous", "user", "admin")
                                .map(name -> app.get(path).as(name).status()))
                        .as(path)
                        .containsExactly(401, 403, 200);
            }
            assertThat(app.get("/v3/api-docs").as("admin").body())
                    .contains("/orders/{id}", "\"name\":\"id\"")
                    .doesNotContain("caller", "Authentication");
            assertThat(log.getOut()).contains(", 0 findings");
        }
    }
}
