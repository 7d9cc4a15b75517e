package dev.authz.boot.servlet.internal;

import dev.authz.boot.internal.ExternalSecurity;
import dev.authz.boot.internal.Messages;
import dev.authz.boot.internal.StartupStep;
import dev.authz.boot.internal.routes.Routes;
import dev.authz.boot.internal.rules.RuleLoader;
import dev.authz.boot.internal.settings.Settings;
import dev.authz.boot.method.internal.SecuredBeans;
import dev.authz.boot.servlet.AccessDeniedHandler;
import dev.authz.boot.servlet.AuthenticationEntryPoint;
import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.boot.source.RuleSource;
import dev.authz.core.intercept.AuthenticationManager;
import dev.authz.core.intercept.internal.Pipeline;
import dev.authz.core.internal.Engine;
import dev.authz.core.vote.SecurityMetadataSource;
import jakarta.servlet.Filter;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.cors.CorsConfigurationSource;

/** The beans that put URL rules in front of a servlet application. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@Import(MvcConfiguration.class)
public class ServletConfiguration {
    @Bean
    FilterRegistrationBean<Filter> authzFilter(ApplicationContext context) {
        return AuthzFilter.registration(context);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static EarlyFilters authzEarlyFilters(Environment environment) {
        return new EarlyFilters(AuthzFilter.order(environment));
    }

    @Bean
    Routes authzRoutes(WebApplicationContext context) {
        return new Routes(context);
    }

    @Bean
    @Order(StartupStep.RULES)
    UrlRules authzUrlRules(
            Settings settings,
            Engine engine,
            RuleLoader loader,
            ObjectProvider<SecurityMetadataSource<?>> replacement,
            ApplicationContext context) {
        boolean hasSources = settings.source().file() != null
                || settings.source().jdbc()
                || context.getBeanNamesForType(RuleSource.class).length > 0;
        return new UrlRules(settings, engine, loader, replacement.getIfAvailable(), hasSources);
    }

    @Bean
    RuleLoader authzRuleLoader(
            Settings settings, Engine engine, Routes routes, SecuredBeans secured, ApplicationContext context) {
        return new RuleLoader(settings, engine, routes, secured, context);
    }

    @Bean
    Simulator authzSimulator(Settings settings, Engine engine, UrlRules rules, SignIn signIn) {
        return new Simulator(settings.web(), engine, rules, signIn.openPaths());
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
    Cors authzCors(ObjectProvider<CorsConfigurationSource> sources) {
        return new Cors(sources);
    }

    @Bean
    FilterSecurityInterceptor authzFilterSecurityInterceptor(
            Settings settings, Pipeline pipeline, UrlRules rules, RequestPaths paths) {
        return new FilterSecurityInterceptor(settings.web(), pipeline, rules, paths);
    }

    @Bean
    Identities authzIdentities(
            Settings settings,
            Engine engine,
            SignIn signIn,
            ObjectProvider<IdentityResolver> own,
            ObjectProvider<ExternalSecurity> external,
            ObjectProvider<AuthenticationManager> manager) {
        return new Identities(
                settings,
                engine,
                own.orderedStream().toList(),
                signIn,
                external.getIfAvailable(),
                manager.getIfAvailable());
    }

    @Bean
    ExceptionTranslationFilter authzExceptionTranslationFilter(
            Replies replies,
            Cors cors,
            SignIn signIn,
            ObjectProvider<AuthenticationEntryPoint> entryPoint,
            ObjectProvider<AccessDeniedHandler> deniedHandler,
            ObjectProvider<ExternalSecurity> external) {
        return new ExceptionTranslationFilter(
                entryPoint.getIfAvailable(),
                deniedHandler.getIfAvailable(),
                signIn,
                replies,
                cors,
                external.stream()
                        .filter(ExternalSecurity::hasFilterChain)
                        .findFirst()
                        .orElse(null));
    }
}
