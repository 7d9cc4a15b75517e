package consumer.web;

import static dev.authz.boot.test.AccessTable.Outcome.DENIED;
import static dev.authz.boot.test.AccessTable.Outcome.GRANTED;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import consumer.support.WebSlice;
import dev.authz.boot.test.AccessTable;
import dev.authz.core.identity.Authentication;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.test.context.TestContextManager;

class MissingBeanInSliceTest {
    @WebSlice(controllers = ResourceController.class)
    static class WithoutGuard {}

    @WebSlice(controllers = ResourceController.class)
    static class WithGuard {
        @TestConfiguration
        static class Beans {
            @Bean
            Guard guard() {
                return new Guard();
            }
        }
    }

    @Test
    void theFailureNamesTheBeanAndHowToSupplyIt() {
        assertThatThrownBy(() -> contextOf(WithoutGuard.class))
                .rootCause()
                .hasMessageContainingAll("application.yml:8", "guard", "@TestConfiguration", "@MockitoBean");
    }

    @Test
    void theAdvisedBeanMethodSuppliesIt() {
        AccessTable.of(contextOf(WithGuard.class), Authentication.of("lisi"))
                .expect("GET /owners/lisi", GRANTED)
                .expect("GET /owners/wangwu", DENIED);
    }

    private static ApplicationContext contextOf(Class<?> test) {
        return new TestContextManager(test).getTestContext().getApplicationContext();
    }
}
