package consumer.web;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootVersion;
import org.springframework.util.ClassUtils;

/** A run that quietly fell back to Tomcat or Java 17 would prove nothing. */
class SetUpTest {
    @Test
    void runsOnTheBootAndJavaThatWereAskedFor() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("expected.boot"));
        assertThat(Runtime.version().feature()).isEqualTo(Integer.getInteger("expected.java"));
    }

    @Test
    void hasOnlyTheLibrariesThatWereAskedFor() {
        assertThat(has("org.apache.catalina.startup.Tomcat"))
                .isEqualTo(System.getProperty("expected.container").equals("tomcat"));
        assertThat(has("org.springframework.boot.actuate.endpoint.annotation.Endpoint"))
                .isEqualTo(Boolean.getBoolean("expected.actuator"));
        assertThat(has("org.springframework.security.core.Authentication")).isFalse();
    }

    private static boolean has(String type) {
        return ClassUtils.isPresent(type, null);
    }
}
