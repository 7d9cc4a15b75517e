package dev.authz.boot.method;

import static dev.authz.boot.method.Contexts.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.authz.core.method.PreAuthorize;
import dev.authz.core.method.Secured;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.PriorityOrdered;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.security.access.prepost.PreFilter;
import org.springframework.web.bind.annotation.GetMapping;

@SuppressWarnings("UnusedMethod")
class AnnotationFaultsTest {
    static class Private {
        @Secured("ROLE_A")
        private void hidden() {}
    }

    static class Static {
        @Secured("ROLE_A")
        static void shared() {}
    }

    static class FinalMethod {
        @Secured("ROLE_A")
        public final void fixed() {}
    }

    @Secured("ROLE_A")
    static class FinalUnderClass {
        public final void fixed() {}
    }

    static final class FinalClass {
        @Secured("ROLE_A")
        public void any() {}
    }

    static class Contradicting {
        @PermitAll
        @DenyAll
        void any() {}
    }

    interface Left {
        @Secured("ROLE_A")
        void shared();
    }

    interface Right {
        @Secured("ROLE_B")
        void shared();
    }

    static class Torn implements Left, Right {
        @Override
        public void shared() {}
    }

    static class Misspelt {
        @PreAuthorize("#onwer == authentication.name")
        void read(String owner) {}
    }

    static class ResultTooEarly {
        @PreAuthorize("returnObject != null")
        void read() {}
    }

    static class BareRole {
        @Secured("ADMIN")
        void read() {}
    }

    static class NobodyListed {
        @RolesAllowed({})
        void read() {}
    }

    static class Filtering {
        @PreFilter("true")
        void before(List<String> items) {}

        @PostFilter("true")
        List<String> after() {
            return List.of();
        }
    }

    @Retention(RetentionPolicy.RUNTIME)
    @PreAuthorize("!hasRole('{value}')")
    @interface Unless {
        String value();
    }

    static class Templated {
        @Unless("BANNED")
        void read() {}
    }

    @Secured("ROLE_A")
    static class PrivateHandler {
        @GetMapping("/x")
        private void handle() {}
    }

    static class RunTogether {
        @RolesAllowed("A,B")
        void list() {}

        @RolesAllowed("hasRole(A)")
        void expression() {}

        @PreAuthorize("!hasRole('${banned}')")
        void placeholder() {}
    }

    static Stream<Arguments> faulty() {
        return Stream.of(
                arguments(
                        PrivateHandler.class,
                        List.of("PrivateHandler.handle()", "private method cannot be intercepted")),
                arguments(
                        RunTogether.class,
                        List.of("read as one name", "takes names of roles", "placeholder in an annotation")),
                arguments(Private.class, List.of("Private.hidden()", "private method cannot be intercepted")),
                arguments(Static.class, List.of("Static.shared()", "static method cannot be intercepted")),
                arguments(FinalMethod.class, List.of("FinalMethod.fixed()", "final method cannot be intercepted")),
                arguments(
                        FinalUnderClass.class,
                        List.of("FinalUnderClass.fixed()", "final method cannot be intercepted")),
                arguments(FinalClass.class, List.of("FinalClass", "final class cannot be intercepted")),
                arguments(Contradicting.class, List.of("@PermitAll", "conflicts with", "@DenyAll")),
                arguments(Torn.class, List.of("Left.shared()", "conflicts with", "Right.shared()")),
                arguments(
                        Misspelt.class, List.of("Misspelt.read(String)", "no variable #onwer", "Did you mean #owner?")),
                arguments(ResultTooEarly.class, List.of("returnObject exists only in @PostAuthorize")),
                arguments(BareRole.class, List.of("BareRole.read()", "ROLE_ADMIN")),
                arguments(NobodyListed.class, List.of("The list is empty")),
                arguments(Filtering.class, List.of("@PreFilter", "@PostFilter", "cannot honour")),
                arguments(Templated.class, List.of("{value} would be taken literally")));
    }

    @ParameterizedTest
    @MethodSource("faulty")
    void anAnnotationThatCannotBeEnforcedStopsStartUp(Class<?> bean, List<String> words) {
        assertThat(refusal(Contexts.with(bean))).contains(words);
    }

    @ParameterizedTest
    @MethodSource("faulty")
    void itDoesSoForABeanThatWouldBeMadeOnlyLater(Class<?> bean, List<String> words) {
        assertThat(refusal(Contexts.with()
                        .withInitializer(context -> ((GenericApplicationContext) context)
                                .registerBean(bean, definition -> definition.setLazyInit(true)))))
                .contains(words);
    }

    @Test
    void oneReportListsTheFaultsOfSettingsAndOfEveryBean() {
        assertThat(refusal(Contexts.with(Private.class, Misspelt.class).withPropertyValues("authz.strategy=majority")))
                .contains("3 problems", "majority", "Private.hidden()", "#onwer");
    }

    static class Settled implements Left, Right {
        @Override
        @Secured("ROLE_C")
        public void shared() {}
    }

    @Test
    void anAnnotationOnTheImplementationSettlesAConflict() {
        Contexts.with(Settled.class).run(context -> Contexts.assertNeeds("C", context.getBean(Settled.class)::shared));
    }

    @Test
    void aReadyMadeSingletonIsRefusedSinceItHasNoProxy() {
        assertThat(refusal(Contexts.with()
                        .withInitializer(
                                context -> context.getBeanFactory().registerSingleton("ready", new Settled()))))
                .contains("bean ready", "would do nothing");
    }

    @Configuration(proxyBeanMethods = false)
    static class TooEarly {
        @Bean
        static Greedy greedy(Settled early) {
            return new Greedy();
        }
    }

    static class Greedy implements BeanPostProcessor, PriorityOrdered {

        @Override
        public int getOrder() {
            return 0;
        }
    }

    @Test
    void aBeanMadeBeforeItCouldBeProxiedIsRefused() {
        assertThat(refusal(Contexts.with(Settled.class, TooEarly.class)))
                .contains("Settled", "created before authz could put a proxy around it");
    }

    @Test
    void aMissingParametersFlagIsNamed(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(folder.resolve("Bare.java"), """
                public class Bare {
                    @dev.authz.core.method.PreAuthorize("#owner == authentication.name")
                    public void read(String owner) {}
                }""");
        String core = Path.of(PreAuthorize.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", core, source.toString()))
                .isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            assertThat(refusal(Contexts.with(loader.loadClass("Bare")).withClassLoader(loader)))
                    .contains("Bare.read(String)", "#owner", "-parameters");
        }
    }
}
