package dev.authz.boot.security.internal;

import dev.authz.boot.caller.internal.ExternalSecurity;
import dev.authz.boot.servlet.internal.filter.FilterRegistrations;
import dev.authz.boot.servlet.internal.filter.FilterStages;
import jakarta.servlet.Filter;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/** The beans that join authz to Spring Security, where that is on the class path. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.security.core.context.SecurityContextHolder")
public class SecurityConfiguration {
    @Bean
    @Lazy(false)
    ExternalSecurity authzSpringSecurity(ApplicationContext context) {
        return new SpringSecurity(context);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.security.web.SecurityFilterChain")
    static class WebConfiguration {
        @Bean
        FilterRegistrationBean<Filter> authzFrontFilter(
                ObjectProvider<FilterStages> stages, ApplicationContext context) {
            return FilterRegistrations.front(stages, context);
        }

        @Bean
        static ChainJoiner authzChainJoiner(ObjectProvider<FilterStages> stages, ApplicationContext context) {
            return new ChainJoiner(stages, context);
        }

        @Bean
        FactorCheck authzFactorCheck(ConfigurableListableBeanFactory beans) {
            return new FactorCheck(beans);
        }

        @Bean
        ChainAnalysis authzChainAnalysis(ConfigurableListableBeanFactory beans) {
            return new ChainAnalysis(beans);
        }
    }
}
