package dev.authz.boot.source.internal;

import dev.authz.boot.internal.StartupStep;
import dev.authz.boot.internal.settings.Section;
import dev.authz.boot.internal.settings.Settings;
import dev.authz.boot.servlet.internal.UrlRules;
import dev.authz.core.internal.Engine;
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

/** The beans that keep rules from sources up to date. Without a source they do nothing. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public class SourceConfiguration {
    @Bean
    @Order(StartupStep.LIVE_RULES)
    LiveRules authzLiveRules(Settings settings, Engine engine, UrlRules rules, ApplicationContext context) {
        return new LiveRules(settings.source(), engine.surroundings().beans(), rules, context);
    }

    @Bean
    Poller authzRulePoller(Settings settings, LiveRules live) {
        return new Poller(live, settings.source().pollInterval());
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
