package consumer.web;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import java.util.List;
import org.junit.jupiter.api.Test;

class ContainerLoginTest {
    @Test
    void theContainersCallerAndRolesMeetRulesAndAnnotations() {
        try (App app = App.start(
                List.of(WebApplication.class, ContainerLogin.class),
                "authz.login.basic=false",
                "authz.login.form=false")) {
            assertThat(app.get("/r/r2").as("wangwu").body()).isEqualTo("reached by wangwu");
            assertThat(app.get("/open/report").as("wangwu").body()).isEqualTo("report");
            assertThat(app.get("/open/report/async").as("wangwu").status()).isEqualTo(200);
            assertThat(app.get("/extra/x").as("wangwu").body()).isEqualTo("extra for wangwu");
            assertThat(app.get("/r/r1").as("wangwu").status()).isEqualTo(403);
            assertThat(app.get("/r/r2").status()).isEqualTo(401);
        }
    }
}
