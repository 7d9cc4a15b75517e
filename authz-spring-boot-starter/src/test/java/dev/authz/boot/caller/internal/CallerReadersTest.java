package dev.authz.boot.caller.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.caller.Menu;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Users;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;

class CallerReadersTest {
    @Test
    void aWebApplicationWithOnlyUrlRulesAndALoginReadsNoCallerUntilItHasABeanThatDoes() {
        try (App app = App.start(Users.YAML + "authz.rules: [{path: /**, access: authenticated}]", Echo.class)) {
            DefaultListableBeanFactory beans =
                    (DefaultListableBeanFactory) app.context().getBeanFactory();
            // This application's package is that of the test support, which holds other tests' classes too.
            beans.removeBeanDefinition(AutoConfigurationPackages.class.getName());
            CallerReaders readers = new CallerReaders(beans);
            assertThat(readers.exist()).isFalse();

            beans.registerSingleton("links", new Menu());
            assertThat(readers.exist()).isTrue();
        }
    }

    @Test
    void aBeanWhoseClassFileCannotBeReadMayReadTheCaller() throws Exception {
        ClassLoader withoutFiles = new ClassLoader(null) {
            @Override
            protected Class<?> findClass(String name) {
                ClassWriter file = new ClassWriter(0);
                file.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
                byte[] bytes = file.toByteArray();
                return defineClass(name, bytes, 0, bytes.length);
            }
        };
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        assertThat(new CallerReaders(beans).exist()).isFalse();

        beans.registerBeanDefinition("generated", new RootBeanDefinition(withoutFiles.loadClass("Generated")));
        assertThat(new CallerReaders(beans).exist()).isTrue();
    }
}
