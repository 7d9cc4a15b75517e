package dev.authz.boot.actuate.internal;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.servlet.internal.filter.FilterRegistrations;
import dev.authz.boot.servlet.internal.filter.FilterStages;
import jakarta.servlet.Filter;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** A separate management port is a container of its own, in which the application's filters do not run. */
@ManagementContextConfiguration(value = ManagementContextType.CHILD, proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBean(value = PolicyInForce.class, search = SearchStrategy.ANCESTORS)
class ManagementPortConfiguration {
    @Bean
    FilterRegistrationBean<Filter> authzManagementFilter(
            ObjectProvider<FilterStages> stages, ApplicationContext context) {
        return FilterRegistrations.main(stages, context);
    }

    @Bean
    FilterRegistrationBean<Filter> authzManagementFrontFilter(
            ObjectProvider<FilterStages> stages, ApplicationContext context) {
        return FilterRegistrations.front(stages, context);
    }

    @Bean
    ServletContextInitializer authzManagementContainerSetup(
            @Qualifier("authzLoginContainerSetup") ServletContextInitializer setup) {
        return setup;
    }
}
