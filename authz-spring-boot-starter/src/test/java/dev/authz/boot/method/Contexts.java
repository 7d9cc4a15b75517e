package dev.authz.boot.method;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.AuthzAutoConfiguration;
import dev.authz.boot.servlet.internal.reply.Causes;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.intercept.AccessDeniedException;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Real application contexts without a web server, and calls made in them as somebody. */
final class Contexts {
    private Contexts() {}

    static ApplicationContextRunner with(Class<?>... beans) {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        AuthzAutoConfiguration.class, AopAutoConfiguration.class, TaskExecutionAutoConfiguration.class))
                .withUserConfiguration(beans);
    }

    /** Whether a caller named lisi who holds these authorities may make the call. */
    static boolean allows(Runnable call, String... authorities) {
        try {
            SecurityContextHolder.runAs(Authentication.of("lisi", authorities), call);
            return true;
        } catch (AccessDeniedException e) {
            return false;
        }
    }

    /** Asserts that of the roles A, B and C exactly this one admits the call. */
    static void assertNeeds(String role, Runnable call) {
        assertThat(Stream.of("A", "B", "C").filter(held -> allows(call, "ROLE_" + held)))
                .containsExactly(role);
    }

    static String refusal(ApplicationContextRunner runner) {
        StringBuilder report = new StringBuilder();
        runner.run(context -> {
            assertThat(context).hasFailed();
            InvalidConfigurationException refused =
                    Causes.find(context.getStartupFailure(), InvalidConfigurationException.class);
            assertThat(refused)
                    .as("the cause of %s", context.getStartupFailure())
                    .isNotNull();
            report.append(refused.getMessage());
        });
        return report.toString();
    }
}
