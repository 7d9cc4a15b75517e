package dev.authz.boot.caller.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.settings.internal.Settings;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/** The beans that carry the caller. They are made before all others, which may start threads and pipelines. */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
public class CallerConfiguration {
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static CallerCarrier authzCallerCarrier(List<Carrier> madeFirst, Settings settings) {
        CallerAccessor.register();
        CallerCarrier carrier = new CallerCarrier();
        if (!settings.observing()) {
            madeFirst.forEach(Carrier::startIfNeeded);
            carrier.start();
        }
        return carrier;
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static SuspendFunctions authzSuspendFunctions() {
        return new SuspendFunctions();
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @ConditionalOnClass(name = "reactor.core.publisher.Hooks")
    static Carrier authzReactorPropagation(Environment environment, ConfigurableListableBeanFactory beans) {
        return new ReactorPropagation(environment, beans);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(
            name = {
                "org.springframework.messaging.simp.SimpMessageHeaderAccessor",
                "org.springframework.web.socket.server.HandshakeInterceptor"
            })
    static class StompConfiguration {
        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static StompCaller authzStompCaller(ObjectProvider<Bridge> bridge) {
            return new StompCaller(bridge);
        }
    }
}
