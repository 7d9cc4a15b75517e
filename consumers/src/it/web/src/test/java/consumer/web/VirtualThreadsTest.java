package consumer.web;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

@EnabledIfSystemProperty(named = "expected.java", matches = "25")
class VirtualThreadsTest {
    @Test
    void anAsyncMethodIsCheckedForTheCallerWhoStartedIt() {
        try (App app = App.start(WebApplication.class, "spring.threads.virtual.enabled=true")) {
            assertThat(app.get("/open/report/async").as("lisi").body()).startsWith("report on VirtualThread");
            assertThat(app.get("/open/report/async").as("zhangsan").status()).isEqualTo(403);
            assertThat(app.get("/open/report/async").status()).isEqualTo(401);
            assertThat(app.get("/open/report/callable").as("lisi").body()).isEqualTo("report");
        }
    }
}
