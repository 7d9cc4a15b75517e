package dev.authz.boot.method;

import static dev.authz.boot.method.Contexts.allows;
import static dev.authz.boot.method.Contexts.assertNeeds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.method.PreAuthorize;
import dev.authz.core.method.Secured;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.CharBuffer;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.core.annotation.AliasFor;
import org.springframework.samples.Clinic;

class AnnotationPlacementTest {
    interface Store<T> {
        @PreAuthorize("hasRole('A')")
        void save(T item);

        void load(T item);

        @PreAuthorize("hasRole('A')")
        void replace(T item);

        @PreAuthorize("hasRole('C')")
        default void clear() {}
    }

    static class TextStore implements Store<String> {
        @Override
        public void save(String item) {}

        @Override
        @PreAuthorize("hasRole('B')")
        public void load(String item) {}

        @Override
        @PreAuthorize("hasRole('C')")
        public void replace(String item) {}
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @SuppressWarnings("unchecked")
    void holdsOnInterfacesAndGenericOverridesWithEitherProxy(boolean cglib) {
        Contexts.with(TextStore.class)
                .withPropertyValues("spring.aop.proxy-target-class=" + cglib)
                .run(context -> {
                    Store<String> store = context.getBean(Store.class);
                    assertThat(AopUtils.isCglibProxy(store)).isEqualTo(cglib);
                    assertNeeds("A", () -> store.save("x"));
                    assertNeeds("B", () -> store.load("x"));
                    assertNeeds("C", () -> store.replace("x"));
                    assertNeeds("C", store::clear);
                    if (store instanceof TextStore direct) {
                        assertNeeds("A", () -> direct.save("x"));
                        assertNeeds("B", () -> direct.load("x"));
                    }
                });
    }

    interface Sink<T> {
        @Secured("ROLE_A")
        void accept(T item);
    }

    static class ErasedSink<T extends CharSequence> implements Sink<T> {
        @Override
        public void accept(CharSequence item) {}
    }

    static class StringSink extends ErasedSink<String> {}

    static class Unrelated {
        public void accept(String item) {}
    }

    static class Adopter extends Unrelated implements Sink<String> {}

    @Test
    void holdsWhereOnlyABridgeLinksTheMethodToItsAnnotation() {
        Contexts.with(StringSink.class, Adopter.class).run(context -> {
            StringSink sink = context.getBean(StringSink.class);
            Adopter adopter = context.getBean(Adopter.class);
            assertNeeds("A", () -> sink.accept(CharBuffer.wrap("x")));
            assertNeeds("A", () -> adopter.accept("x"));
            List.<Sink<String>>of(sink, adopter).forEach(bridged -> assertNeeds("A", () -> bridged.accept("x")));
        });
    }

    static class Base {
        public void inherited() {}

        @PreAuthorize("hasRole('C')")
        public void inheritedWithItsOwn() {}
    }

    @PreAuthorize("hasRole('A')")
    public static class Annotated extends Base {
        void own() {}

        @PreAuthorize("hasRole('B')")
        void overriding() {}

        @Secured("ROLE_B")
        void otherFamily() {}

        @PermitAll
        void permitAllOfAnotherFamily() {}
    }

    @Test
    void aClassCoversOwnAndInheritedMethodsUnlessTheyHaveTheirOwn() {
        Contexts.with(Annotated.class).run(context -> {
            Annotated bean = context.getBean(Annotated.class);
            assertNeeds("A", bean::own);
            assertNeeds("A", bean::inherited);
            assertNeeds("B", bean::overriding);
            assertNeeds("C", bean::inheritedWithItsOwn);
            assertNeeds("A", bean::permitAllOfAnotherFamily);
            assertThat(bean.toString()).contains("Annotated");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"affirmative", "consensus", "unanimous"})
    void differentFamiliesMustAllPass(String strategy) {
        Contexts.with(Annotated.class)
                .withPropertyValues("authz.strategy=" + strategy)
                .run(context -> {
                    Runnable call = context.getBean(Annotated.class)::otherFamily;
                    assertThat(allows(call, "ROLE_A")).isFalse();
                    assertThat(allows(call, "ROLE_B")).isFalse();
                    assertThat(allows(call, "ROLE_A", "ROLE_B")).isTrue();
                });
    }

    @Secured("ROLE_A")
    interface Reading {
        void read();
    }

    @Secured("ROLE_B")
    interface Writing {
        void write();
    }

    static class Both implements Reading, Writing {
        @Override
        public void read() {}

        @Override
        public void write() {}
    }

    @Test
    void twoAnnotatedInterfacesEachSpeakForTheirOwnMethods() {
        Contexts.with(Both.class).run(context -> {
            assertNeeds("A", context.getBean(Both.class)::read);
            assertNeeds("B", context.getBean(Both.class)::write);
        });
    }

    @Retention(RetentionPolicy.RUNTIME)
    @PreAuthorize("hasRole('A')")
    @interface NeedsA {}

    @Retention(RetentionPolicy.RUNTIME)
    @NeedsA
    @interface Administrative {}

    @Retention(RetentionPolicy.RUNTIME)
    @Secured("ROLE_A")
    @interface Needs {
        @AliasFor(annotation = Secured.class, attribute = "value")
        String[] value();
    }

    @Administrative
    static class Meta {
        void twoLevels() {}
    }

    static class Aliased {
        @Needs("ROLE_B")
        void aliased() {}
    }

    @Test
    void holdsThroughMetaAnnotations() {
        Contexts.with(Meta.class, Aliased.class).run(context -> {
            assertNeeds("A", context.getBean(Meta.class)::twoLevels);
            assertNeeds("B", context.getBean(Aliased.class)::aliased);
        });
    }

    @Configuration(proxyBeanMethods = false)
    static class OddBeans {
        @Bean
        Reading lambda() {
            return () -> {};
        }

        @Bean
        Writing withoutTarget() {
            return ProxyFactory.getProxy(Writing.class, (MethodInterceptor) invocation -> null);
        }

        @Bean
        @Scope(value = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS)
        Aliased scoped() {
            return new Aliased();
        }
    }

    @Test
    void holdsOnLambdasScopedBeansAndProxiesWithoutATarget() {
        Contexts.with(OddBeans.class).run(context -> {
            assertNeeds("A", context.getBean(Reading.class)::read);
            assertNeeds("B", context.getBean(Writing.class)::write);
            assertNeeds("B", context.getBean("scoped", Aliased.class)::aliased);
        });
    }

    static class Circular {
        @Autowired
        Partner partner;

        @Secured("ROLE_A")
        void guarded() {}
    }

    static class Partner {
        @Autowired
        Circular circular;
    }

    @Test
    void aBeanInACycleIsInjectedWithItsChecks() {
        Contexts.with(Circular.class, Partner.class)
                .withAllowCircularReferences(true)
                .run(context -> assertNeeds("A", context.getBean(Partner.class).circular::guarded));
    }

    @RolesAllowed("A")
    static class Restricted {
        @PermitAll
        public void overridden() {}

        public void inherited() {}
    }

    @RolesAllowed("B")
    static class Overriding extends Restricted {
        @Override
        public void overridden() {}
    }

    @PermitAll
    static class Opening extends Restricted {}

    @Test
    void permitAllInAnotherClassDoesNotOpenAMethodThatItsOwnClassRestricts() {
        Contexts.with(Overriding.class, Opening.class).run(context -> {
            assertNeeds("B", context.getBean(Overriding.class)::overridden);
            assertNeeds("A", context.getBean(Opening.class)::inherited);
            assertThat(allows(context.getBean(Opening.class)::overridden)).isTrue();
        });
    }

    @Test
    void holdsInAnApplicationWhosePackageLooksLikeSprings() {
        Contexts.with(Clinic.class).run(context -> assertNeeds("A", context.getBean(Clinic.class)::admit));
    }

    static class SelfCalling {
        void open() {
            guarded();
        }

        @Secured("ROLE_A")
        void guarded() {}
    }

    @Test
    void aCallFromWithinTheSameObjectIsNotChecked() {
        Contexts.with(SelfCalling.class).run(context -> {
            assertThat(allows(context.getBean(SelfCalling.class)::guarded)).isFalse();
            assertThat(allows(context.getBean(SelfCalling.class)::open)).isTrue();
        });
    }

    @Test
    void nothingIsEnforcedWhenMethodsAreTurnedOff() {
        Contexts.with(SelfCalling.class)
                .withPropertyValues("authz.method.enabled=false")
                .run(context -> assertThat(allows(context.getBean(SelfCalling.class)::guarded))
                        .isTrue());
    }
}
