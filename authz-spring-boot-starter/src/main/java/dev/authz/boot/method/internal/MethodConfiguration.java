package dev.authz.boot.method.internal;

import dev.authz.boot.caller.internal.SuspendFunctions;
import dev.authz.boot.engine.internal.StartupStep;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;

/** The beans of method security. They are made before all others, so they ask for what they need only later. */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
public class MethodConfiguration {
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static SecuredBeans authzSecuredBeans(ConfigurableListableBeanFactory beans) {
        return new SecuredBeans(beans);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static SecuringPostProcessor authzSecuringPostProcessor(
            ConfigurableListableBeanFactory beans,
            SecuredBeans secured,
            BeanOrigins origins,
            SuspendFunctions coroutines,
            Environment environment) {
        boolean subclassByDefault = environment.getProperty("spring.aop.proxy-target-class", Boolean.class, true);
        return new SecuringPostProcessor(beans, secured, origins, coroutines, subclassByDefault);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static BeanOrigins authzBeanOrigins(SecuredBeans secured) {
        return new BeanOrigins(secured);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static EnforcementProof authzEnforcementProof(BeanOrigins origins, SecuringPostProcessor processor) {
        return new EnforcementProof(origins, processor);
    }

    @Bean
    @Order(StartupStep.METHODS)
    static StartupStep authzMethodCheck(
            ConfigurableListableBeanFactory beans,
            SecuredBeans secured,
            BeanOrigins origins,
            SecuringPostProcessor processor) {
        return new MethodCheck(beans, secured, origins, processor);
    }
}
