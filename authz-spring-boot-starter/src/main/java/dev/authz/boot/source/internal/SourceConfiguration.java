package dev.authz.boot.source.internal;

import dev.authz.boot.internal.StartupStep;
import dev.authz.boot.internal.settings.Settings;
import dev.authz.boot.servlet.internal.UrlRules;
import dev.authz.core.internal.Engine;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.Order;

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
}
