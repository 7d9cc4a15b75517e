package dev.authz.boot.servlet.internal.filter;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.engine.internal.Messages;
import dev.authz.boot.method.internal.RegisteredObjects;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.servlet.AccessDeniedHandler;
import dev.authz.boot.servlet.AuthenticationEntryPoint;
import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.boot.servlet.internal.cors.CorsHeaders;
import dev.authz.boot.servlet.internal.cors.PreflightFilter;
import dev.authz.boot.servlet.internal.decision.ExceptionTranslationFilter;
import dev.authz.boot.servlet.internal.decision.FilterSecurityInterceptor;
import dev.authz.boot.servlet.internal.decision.LinkChecker;
import dev.authz.boot.servlet.internal.decision.ObservingFilter;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.boot.servlet.internal.mvc.MvcConfiguration;
import dev.authz.boot.servlet.internal.reply.Replies;
import dev.authz.boot.servlet.internal.request.AmbiguousPathFilter;
import dev.authz.boot.servlet.internal.request.CallerFilter;
import dev.authz.boot.servlet.internal.request.CallerResolvers;
import dev.authz.boot.servlet.internal.request.LoginHooks;
import dev.authz.boot.servlet.internal.request.RequestPaths;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.internal.Candidate;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.intercept.AuthenticationManager;
import dev.authz.core.intercept.internal.Pipeline;
import jakarta.servlet.Filter;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;

/** The beans that put URL rules in front of a servlet application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@Import(MvcConfiguration.class)
public class ServletConfiguration {
    @Bean(FilterRegistrations.MAIN)
    FilterRegistrationBean<Filter> authzFilter(ObjectProvider<FilterStages> stages, ApplicationContext context) {
        return FilterRegistrations.main(stages, context);
    }

    @Bean
    FilterRegistrationBean<Filter> authzFormFilter(Settings settings) {
        return FilterRegistrations.forms(settings);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static EarlyFilters authzEarlyFilters(ApplicationContext context, Settings settings) {
        return new EarlyFilters(settings.observing() ? Integer.MAX_VALUE : FilterRegistrations.firstOrder(context) - 1);
    }

    @Bean
    RequestSimulator authzSimulator(
            Settings settings, Engine engine, PolicyInForce rules, MvcRoutes routes, LoginHooks login) {
        return new RequestSimulator(settings.web(), engine, rules, routes, login.openPaths());
    }

    /** The application may have its own beans of these names. A condition would not see the beans of later auto-configurations. */
    @Bean
    static BeanDefinitionRegistryPostProcessor authzPlainNames(ApplicationContext context) {
        return registry -> {
            if (!context.containsLocalBean("authzFilter")) {
                registry.registerAlias(FilterRegistrations.MAIN, "authzFilter");
            }
            if (!context.containsBean("authz")) {
                registry.registerBeanDefinition("authz", new RootBeanDefinition(LinkChecker.class));
            }
        };
    }

    @Bean
    Replies authzReplies(Settings settings, Messages messages, ApplicationContext context) {
        return new Replies(messages, context, settings.explainInResponses());
    }

    @Bean
    RequestPaths authzRequestPaths(Settings settings) {
        return new RequestPaths(settings.web().paths());
    }

    @Bean
    CorsHeaders authzCors(ConfigurableListableBeanFactory beans) {
        return new CorsHeaders(beans);
    }

    @Bean
    ForwardedAddressCheck authzForwardedAddressCheck(WebApplicationContext context) {
        return new ForwardedAddressCheck(context);
    }

    @Bean
    RegisteredObjects authzRegisteredObjects(ApplicationContext context, MvcRoutes routes) {
        return () -> Stream.of(
                        context.getBeanProvider(ServletRegistrationBean.class).stream()
                                .flatMap(each -> Stream.<Object>ofNullable(each.getServlet())),
                        context.getBeanProvider(FilterRegistrationBean.class).stream()
                                .flatMap(each -> Stream.<Object>ofNullable(each.getFilter())),
                        routes.handlerMappings().stream()
                                .flatMap(mapping -> mapping instanceof AbstractUrlHandlerMapping byUrl
                                        ? byUrl.getHandlerMap().values().stream()
                                        : Stream.empty()))
                .<Object>flatMap(Function.identity())
                .toList();
    }

    @Bean
    FilterSecurityInterceptor authzFilterSecurityInterceptor(
            Settings settings, Pipeline pipeline, PolicyInForce rules, Candidate candidate, RequestPaths paths) {
        return new FilterSecurityInterceptor(settings.web(), pipeline, rules, candidate, paths);
    }

    @Bean
    ObservingFilter authzObserver(
            PolicyInForce rules, Candidate candidate, RequestPaths paths, Replies replies, Bridge bridge) {
        return new ObservingFilter(rules, candidate, paths, replies, bridge);
    }

    @Bean
    CallerResolvers authzIdentities(
            Settings settings,
            Engine engine,
            LoginHooks login,
            ObjectProvider<IdentityResolver> own,
            Bridge bridge,
            ObjectProvider<AuthenticationManager> manager) {
        return new CallerResolvers(
                settings, engine, own.orderedStream().toList(), login, bridge, manager.getIfAvailable());
    }

    @Bean
    FilterStages authzFilterStages(
            PolicyInForce policy,
            RoleHierarchy hierarchy,
            RequestPaths paths,
            Replies replies,
            CorsHeaders cors,
            EarlyFilters early,
            CallerResolvers resolvers,
            LoginHooks login,
            FilterSecurityInterceptor rules,
            ObservingFilter observer,
            ObjectProvider<AuthenticationEntryPoint> entryPoint,
            ObjectProvider<AccessDeniedHandler> deniedHandler,
            Bridge bridge) {
        return new FilterStages(
                policy.mode(),
                new AmbiguousPathFilter(paths, replies),
                early,
                new PreflightFilter(cors, replies),
                new CallerFilter(resolvers, hierarchy),
                new ExceptionTranslationFilter(
                        entryPoint.getIfAvailable(), deniedHandler.getIfAvailable(), login, replies, cors, bridge),
                login,
                rules,
                observer);
    }
}
