package dev.authz.boot.source.internal;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.policy.internal.ApplicationReview;
import dev.authz.boot.policy.internal.MethodRequirements;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.route.internal.Routes;
import dev.authz.boot.settings.internal.Section;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.RuleSource;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.vote.SecurityMetadataSource;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.web.context.WebApplicationContext;

/** The policy in force, and the beans that keep it up to date where it has sources. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public class SourceConfiguration {
    @Bean
    Routes authzRoutes(WebApplicationContext context) {
        return new Routes(context);
    }

    @Bean
    @Order(StartupStep.RULES)
    PolicyInForce authzPolicyInForce(
            Settings settings,
            Engine engine,
            Routes routes,
            MethodRequirements secured,
            ObjectProvider<SecurityMetadataSource<?>> replacement,
            ApplicationContext context) {
        boolean hasSources = settings.source().file() != null
                || settings.source().jdbc()
                || context.getBeanNamesForType(RuleSource.class).length > 0;
        return new PolicyInForce(
                settings,
                engine,
                new ApplicationReview(routes, secured, context),
                replacement.getIfAvailable(),
                hasSources);
    }

    @Bean
    @Order(StartupStep.LIVE_RULES)
    LiveRules authzLiveRules(Settings settings, Engine engine, PolicyInForce rules, ApplicationContext context) {
        return new LiveRules(settings.source(), engine.environment().beans(), rules, context);
    }

    @Bean
    SourcePoller authzRulePoller(Settings settings, LiveRules live) {
        return new SourcePoller(live, settings.source().pollInterval());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.jdbc.core.JdbcTemplate")
    @Conditional(JdbcIsOn.class)
    static class JdbcConfiguration {
        @Bean
        JdbcSource authzRuleStore(ObjectProvider<DataSource> dataSource, ObjectProvider<LiveRules> live) {
            return new JdbcSource(dataSource, live::getObject);
        }
    }

    /** Boot's property condition takes only "true", where the settings also take "yes" and "on". */
    static final class JdbcIsOn implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return Section.isTrue(context.getEnvironment().getProperty("authz.source.jdbc", ""));
        }
    }
}
