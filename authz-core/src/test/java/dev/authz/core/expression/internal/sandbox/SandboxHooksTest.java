package dev.authz.core.expression.internal.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.PropertyAccessor;
import org.springframework.expression.spel.support.StandardEvaluationContext;

/** Each hook refuses by itself, since an element of a list reaches it without having passed another. */
class SandboxHooksTest {
    private static final EvaluationContext CONTEXT = new StandardEvaluationContext();
    private static final PropertyAccessor PROPERTIES = Sandbox.PROPERTIES.get(0);

    public static final class Point {
        private int height;

        public int getHeight() {
            return height;
        }

        public void setHeight(int height) {
            this.height = height;
        }
    }

    @Test
    void noneTouchesATypeThatIsOffLimits() {
        Thread thread = Thread.currentThread();

        assertThat(Stream.<ThrowingCallable>of(
                        () -> PROPERTIES.canRead(CONTEXT, thread, "name"),
                        () -> PROPERTIES.read(CONTEXT, thread, "name"),
                        () -> Sandbox.METHODS.get(0).resolve(CONTEXT, thread, "getName", List.of())))
                .allSatisfy(hook ->
                        assertThatThrownBy(hook).hasMessageStartingWith("A rule may not use java.lang.Thread."));
    }

    @Test
    void onlyWhatExistsIsReadAndNothingIsWritten() throws Exception {
        assertThat(PROPERTIES.canRead(CONTEXT, new Point(), "height")).isTrue();
        assertThat(PROPERTIES.canRead(CONTEXT, new Point(), "colour")).isFalse();
        assertThat(PROPERTIES.canWrite(CONTEXT, new Point(), "height")).isFalse();
        assertThat(Sandbox.getterOf(Point.class, "height")).isEqualTo(Point.class.getMethod("getHeight"));
    }
}
