package dev.authz.boot.engine.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.settings.internal.SettingsReader;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.intercept.AfterInvocationProvider;
import dev.authz.core.intercept.RunAsManager;
import dev.authz.core.intercept.internal.AfterInvocationManager;
import dev.authz.core.intercept.internal.DecisionObserver;
import dev.authz.core.intercept.internal.DecisionPublisher;
import dev.authz.core.intercept.internal.Pipeline;
import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.AccessDecisionVoter;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ClassUtils;

/** The beans that URLs and methods share. */
@Configuration(proxyBeanMethods = false)
public class EngineConfiguration {
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Settings authzSettings(ConfigurableEnvironment environment) {
        return SettingsReader.read(environment);
    }

    @Bean
    @ConditionalOnMissingClass("org.springframework.security.core.context.SecurityContextHolder")
    Bridge authzNoBridge() {
        return Bridge.NONE;
    }

    @Bean
    @ConditionalOnMissingBean
    RoleHierarchy authzRoleHierarchy(Settings settings, Bridge bridge) {
        return bridge.hierarchy(settings);
    }

    @Bean
    @ConditionalOnMissingBean
    RunAsManager authzRunAsManager(RoleHierarchy hierarchy) {
        return Pipeline.standardRunAs(hierarchy);
    }

    @Bean
    AfterInvocationManager authzAfterInvocationManager(ObjectProvider<AfterInvocationProvider> providers) {
        return new AfterInvocationManager(providers.orderedStream().toList());
    }

    @Bean
    Messages authzMessages(ApplicationContext context) {
        return new Messages(context);
    }

    @Bean
    Engine authzEngine(
            Settings settings,
            ApplicationContext context,
            RoleHierarchy hierarchy,
            RunAsManager runAs,
            AfterInvocationManager afterInvocation,
            ObjectProvider<AccessDecisionVoter> voters,
            ObjectProvider<AccessDecisionManager> manager,
            ObjectProvider<PermissionEvaluator> permissions,
            Bridge bridge) {
        PermissionEvaluator own = permissions.getIfAvailable();
        ExpressionEnvironment environment = new ExpressionEnvironment(
                hierarchy,
                new ContextBeans(context),
                own != null ? own : bridge.permissions(),
                requestType(context),
                context.getClassLoader(),
                bridge);
        return new Engine(
                settings.voting(),
                environment,
                voters.orderedStream().toList(),
                manager.getIfAvailable(),
                attribute -> runAs.supports(attribute) || afterInvocation.supports(attribute),
                bridge.missingFactors());
    }

    private static @Nullable Class<?> requestType(ApplicationContext context) {
        String name = "jakarta.servlet.http.HttpServletRequest";
        return ClassUtils.isPresent(name, context.getClassLoader())
                ? ClassUtils.resolveClassName(name, context.getClassLoader())
                : null;
    }

    @Bean
    Pipeline authzPipeline(
            Settings settings,
            ApplicationContext context,
            Engine engine,
            RunAsManager runAs,
            AfterInvocationManager afterInvocation,
            ObjectProvider<DecisionObserver> observers,
            Messages messages) {
        DecisionPublisher publisher = new DecisionPublisher(
                context::publishEvent, observers.orderedStream().toList(), settings.publishSuccess());
        return new Pipeline(
                engine,
                runAs,
                afterInvocation,
                publisher,
                () -> messages.get("authz.denied", LocaleContextHolder.getLocale()));
    }

    @Bean
    StartupCheck authzStartupCheck(Settings settings, ObjectProvider<StartupStep> steps) {
        return new StartupCheck(settings, steps);
    }
}
