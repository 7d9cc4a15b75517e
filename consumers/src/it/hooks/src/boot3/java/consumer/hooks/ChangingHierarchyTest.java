package consumer.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import org.junit.jupiter.api.Test;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;

class ChangingHierarchyTest {
    @Test
    @SuppressWarnings("deprecation")
    void aRevocationHoldsAtOnce() {
        try (App app = Apps.with(RolesTest.Standard.class)) {
            assertThat(app.get("/staff/page").as("admin").status()).isEqualTo(200);
            app.context().getBean(RoleHierarchyImpl.class).setHierarchy("ROLE_ADMIN > ROLE_GUEST");
            assertThat(app.get("/staff/page").as("admin").status()).isEqualTo(403);
        }
    }
}
