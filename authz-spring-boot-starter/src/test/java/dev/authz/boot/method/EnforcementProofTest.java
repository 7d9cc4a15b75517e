package dev.authz.boot.method;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.support.App;
import dev.authz.core.intercept.AuthorizationEvent;
import dev.authz.core.method.PreAuthorize;
import dev.authz.core.method.Secured;
import dev.authz.core.vote.Decision;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.stereotype.Component;
import org.springframework.util.ReflectionUtils;
import org.springframework.validation.Errors;
import org.springframework.validation.Validator;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.AbstractController;
import org.springframework.web.socket.TextMessage;
import org.springframework.web.socket.WebSocketSession;
import org.springframework.web.socket.handler.TextWebSocketHandler;

class EnforcementProofTest {
    public interface Billing {
        void refund();
    }

    static class CardBilling implements Billing {
        @Override
        @PreAuthorize("hasRole('A')")
        public void refund() {}
    }

    record Decorator(Billing inner) implements Billing {
        @Override
        public void refund() {
            inner.refund();
        }
    }

    private static Object foreignProxy(Object bean) {
        return Proxy.newProxyInstance(
                Billing.class.getClassLoader(),
                new Class<?>[] {Billing.class},
                (proxy, method, arguments) -> ReflectionUtils.invokeMethod(method, bean, arguments));
    }

    private static final Map<String, UnaryOperator<Object>> WRAPPINGS = Map.of(
            "proxy", EnforcementProofTest::foreignProxy,
            "decorator", bean -> new Decorator((Billing) bean),
            "unwrapped", bean -> Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean),
            "replaced", bean -> foreignProxy(new CardBilling()),
            "opaque", bean -> (Runnable) () -> ((Billing) bean).refund());

    static class Wrapping implements BeanPostProcessor {
        private final UnaryOperator<Object> wrap;

        Wrapping(String how) {
            this.wrap = WRAPPINGS.get(how);
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return bean instanceof Billing && name.equals("billing") ? wrap.apply(bean) : bean;
        }
    }

    static class EarlyWrapping extends Wrapping implements Ordered {
        EarlyWrapping(String how) {
            super(how);
        }

        @Override
        public int getOrder() {
            return 0;
        }
    }

    static class Factory implements FactoryBean<Billing> {
        @Override
        public Billing getObject() {
            return new CardBilling();
        }

        @Override
        public Class<?> getObjectType() {
            return Billing.class;
        }
    }

    static class Decisions {
        final List<Decision> seen = new ArrayList<>();

        @EventListener
        void on(AuthorizationEvent event) {
            seen.add(event.decision());
        }
    }

    private static ApplicationContextRunner wrapped(String how, boolean early) {
        return early
                ? Contexts.with().withBean(EarlyWrapping.class, () -> new EarlyWrapping(how))
                : Contexts.with().withBean(Wrapping.class, () -> new Wrapping(how));
    }

    @ParameterizedTest
    @CsvSource({
        "proxy, true",
        "proxy, false",
        "decorator, true",
        "decorator, false",
        "unwrapped, false",
        "replaced, false"
    })
    void whatTheContextHandsOutChecksOnce(String how, boolean early) {
        ApplicationContextRunner runner = wrapped(how, early)
                .withUserConfiguration(Decisions.class)
                .withPropertyValues("authz.publish-authorization-success=true");
        for (ApplicationContextRunner declared : List.of(
                runner.withBean("billing", CardBilling.class),
                runner.withBean("billing", Factory.class),
                runner.withBean(
                        "billing",
                        CardBilling.class,
                        CardBilling::new,
                        definition -> definition.setScope("prototype")))) {
            declared.run(context -> {
                Contexts.assertNeeds("A", context.getBean("billing", Billing.class)::refund);
                assertThat(context.getBean(Decisions.class).seen).hasSize(3);
            });
        }
    }

    @Test
    void aWrapperThatCannotBeCheckedStopsStartUp() {
        assertThat(Contexts.refusal(wrapped("opaque", true).withBean("billing", CardBilling.class)))
                .contains("bean billing", "in the bean's place");
        wrapped("opaque", false)
                .withBean("billing", CardBilling.class)
                .run(context -> Contexts.assertNeeds("A", context.getBean("billing", Runnable.class)));
    }

    record Auditing(Billing billing) implements BeanPostProcessor, PriorityOrdered {
        @Override
        public int getOrder() {
            return 0;
        }
    }

    static class Early {
        @Bean
        static Auditing auditing(Billing billing) {
            return new Auditing(billing);
        }
    }

    @Test
    void soDoesAProductThatWasNeededEarly() {
        ApplicationContextRunner runner =
                Contexts.with().withBean("billing", Factory.class).withUserConfiguration(Early.class);
        assertThat(Contexts.refusal(runner)).contains("bean billing", "before authz could put a proxy");
        runner.withPropertyValues("authz.lint=warn")
                .run(context -> assertThat(context).hasNotFailed());
    }

    static class Export extends HttpServlet {
        @Override
        @Secured("ROLE_A")
        public void doGet(HttpServletRequest request, HttpServletResponse response) {}
    }

    static class Page extends AbstractController {
        @Override
        @Secured("ROLE_A")
        protected ModelAndView handleRequestInternal(HttpServletRequest request, HttpServletResponse response) {
            return null;
        }
    }

    static class Socket extends TextWebSocketHandler {
        @Override
        @Secured("ROLE_A")
        protected void handleTextMessage(WebSocketSession session, TextMessage message) {}
    }

    @Secured("ROLE_A")
    static class Chat {
        @MessageMapping("/purge")
        @SuppressWarnings("UnusedMethod")
        private void purge() {}
    }

    @Test
    void soDoesAHandlerThatItsFrameworkCallsPastTheProxy() {
        assertThat(Contexts.refusal(Contexts.with(Export.class, Page.class, Socket.class, Chat.class)))
                .contains(
                        "HttpServlet calls doGet on itself",
                        "handleRequestInternal",
                        "handleTextMessage",
                        "Chat.purge()");
    }

    @Secured("ROLE_A")
    static class Whole extends HttpServlet {}

    static class NoBean {
        @Bean
        ServletRegistrationBean<Whole> mapping() {
            return new ServletRegistrationBean<>(new Whole(), "/whole");
        }
    }

    @Test
    void soDoesAServletThatIsNoBean() {
        assertThat(App.refusal("authz.rules: [{path: /**, access: permitAll}]", NoBean.class))
                .contains("Whole", "It is not a bean");
    }

    @Component("billing")
    static class Circular implements Billing {
        @Autowired
        Holder holder;

        @Override
        @PreAuthorize("hasRole('A')")
        public void refund() {}
    }

    static class Holder {
        @Autowired
        Billing billing;
    }

    static class InCircles implements SmartInstantiationAwareBeanPostProcessor, Ordered {
        @Override
        public Object getEarlyBeanReference(Object bean, String name) {
            return bean instanceof Billing ? foreignProxy(bean) : bean;
        }

        @Override
        public int getOrder() {
            return 0;
        }
    }

    @Test
    void aBeanInACircleIsCheckedBehindAnEarlyProxy() {
        Contexts.with(InCircles.class, Circular.class, Holder.class)
                .withAllowCircularReferences(true)
                .run(context -> {
                    Contexts.assertNeeds("A", context.getBean(Billing.class)::refund);
                    Contexts.assertNeeds("A", context.getBean(Holder.class).billing::refund);
                });
    }

    static class Checked implements Validator {
        @Override
        public boolean supports(Class<?> type) {
            return true;
        }

        @Override
        @Secured("ROLE_A")
        public void validate(Object target, Errors errors) {}
    }

    static class Running implements AsyncTaskExecutor {
        @Override
        @Secured("ROLE_A")
        public void execute(Runnable task) {}
    }

    static class Reading implements Converter<String, String> {
        @Override
        @Secured("ROLE_A")
        public String convert(String text) {
            return text;
        }
    }

    @Test
    void aMethodThatALibrarysDefaultMethodCallsStopsStartUp() {
        assertThat(Contexts.refusal(Contexts.with(Checked.class, Running.class, Reading.class)))
                .contains("Validator calls validate on itself", "calls execute on itself")
                .doesNotContain("Converter");
    }
}
