package dev.authz.boot.source.internal;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.policy.internal.ApplicationReview;
import dev.authz.boot.policy.internal.MethodRequirements;
import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.PolicyMode;
import dev.authz.boot.route.internal.ApplicationRoutes;
import dev.authz.boot.settings.internal.Section;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.RuleSource;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.text.internal.Supertypes;
import dev.authz.core.vote.SecurityMetadataSource;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.transaction.PlatformTransactionManager;

/** The policy in force, and the beans that keep it up to date where it has sources. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public class SourceConfiguration {
    static final String STORE = "authzRuleStore";

    @Bean
    PolicyFactory authzPolicyFactory(
            Settings settings,
            Engine engine,
            ApplicationRoutes routes,
            MethodRequirements secured,
            ApplicationContext context) {
        return new PolicyFactory(settings, engine, new ApplicationReview(routes, secured, context));
    }

    @Bean
    @Order(StartupStep.RULES)
    PolicyInForce authzPolicyInForce(
            PolicyFactory factory, ObjectProvider<SecurityMetadataSource<?>> custom, ApplicationContext context) {
        Settings.Source source = factory.settings().source();
        boolean hasSources =
                source.file() != null || source.jdbc() || context.getBeanNamesForType(RuleSource.class).length > 0;
        return new PolicyInForce(PolicyMode.of(factory, custom.getIfAvailable(), hasSources), factory.review());
    }

    @Bean
    @Order(StartupStep.LIVE_RULES)
    LiveRules authzLiveRules(PolicyFactory factory, PolicyInForce rules, ApplicationContext context) {
        return new LiveRules(factory, rules, context);
    }

    @Bean
    SourcePoller authzRulePoller(Settings settings, LiveRules live, Candidate candidate) {
        return new SourcePoller(live, candidate, settings.source().pollInterval());
    }

    @Bean
    Candidate authzCandidate(PolicyFactory factory, PolicyInForce rules, LiveRules live) {
        return new Candidate(factory, rules, live.allowedBeans());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.jdbc.core.JdbcTemplate")
    @Conditional(JdbcIsOn.class)
    static class JdbcConfiguration {
        @Bean(STORE)
        @Order(Ordered.HIGHEST_PRECEDENCE)
        JdbcSource authzRuleStore(ObjectProvider<RuleTable> table, ObjectProvider<LiveRules> live) {
            return new JdbcSource(table, live::getObject);
        }

        /** Asking for it runs schema.sql, Flyway and Liquibase first, also where beans are lazy. */
        @Bean
        @Lazy
        @DependsOnDatabaseInitialization
        RuleTable authzRuleTable(
                ObjectProvider<DataSource> dataSource, ObjectProvider<PlatformTransactionManager> managers) {
            return new RuleTable(() -> {
                DataSource found = dataSource.getIfUnique();
                if (found == null) {
                    throw new InvalidConfigurationException(List.of(LiveRules.NO_DATABASE));
                }
                String jta = "org.springframework.transaction.jta.JtaTransactionManager";
                boolean underJta = managers.stream().anyMatch(manager -> Supertypes.include(manager.getClass(), jta));
                return new RuleConnections(found, underJta);
            });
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
