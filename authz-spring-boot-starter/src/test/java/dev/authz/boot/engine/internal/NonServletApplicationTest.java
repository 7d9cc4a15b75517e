package dev.authz.boot.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.AuthzAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Opcodes;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class NonServletApplicationTest {
    private static final String[] RULE = {"authz.rules[0].path=/**", "authz.rules[0].access=authenticated"};
    private static final String WARNING = "the authz URL rules are not applied";

    private final ApplicationContextRunner plain =
            new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(AuthzAutoConfiguration.class));

    @Test
    void aNonWebApplicationIsWarnedOfItsRules(CapturedOutput log) {
        plain.withPropertyValues(RULE).run(context -> assertThat(context).hasNotFailed());
        assertThat(log).containsOnlyOnce(WARNING);
    }

    @Test
    void thereIsNoWarningWithoutRulesOrOnceTheyAreTurnedOff(CapturedOutput log) {
        plain.run(context -> assertThat(context).hasNotFailed());
        plain.withPropertyValues(RULE)
                .withPropertyValues("authz.web.enabled=false")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log).doesNotContain(WARNING);
    }

    @Test
    void aReactiveApplicationIsRefusedEvenWithoutRules() {
        reactive()
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll("only servlet applications", "authz.web.enabled"));
    }

    @Test
    void aReactiveApplicationMayTurnUrlRulesOff() {
        reactive()
                .withPropertyValues("authz.web.enabled=false")
                .run(context -> assertThat(context).hasNotFailed());
    }

    /** Boot takes a context for reactive only where it finds a class of WebFlux, which this module lacks. */
    private static ReactiveWebApplicationContextRunner reactive() {
        ClassLoader withWebFlux = new ClassLoader(NonServletApplicationTest.class.getClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                if (!name.equals("org.springframework.web.reactive.HandlerResult")) {
                    throw new ClassNotFoundException(name);
                }
                ClassWriter empty = new ClassWriter(0);
                empty.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name.replace('.', '/'), null, "java/lang/Object", null);
                byte[] code = empty.toByteArray();
                return defineClass(name, code, 0, code.length);
            }
        };
        return new ReactiveWebApplicationContextRunner()
                .withClassLoader(withWebFlux)
                .withConfiguration(AutoConfigurations.of(AuthzAutoConfiguration.class));
    }
}
