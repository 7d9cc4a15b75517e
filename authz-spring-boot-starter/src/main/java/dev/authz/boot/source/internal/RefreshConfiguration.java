package dev.authz.boot.source.internal;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.settings.internal.Settings;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;

/** Follows refreshed settings in any kind of application. */
@Configuration(proxyBeanMethods = false)
public class RefreshConfiguration {
    @Bean
    SettingsRefresh authzSettingsRefresh(
            Settings settings,
            ConfigurableEnvironment environment,
            ObjectProvider<PolicyInForce> rules,
            ObjectProvider<LiveRules> live) {
        return new SettingsRefresh(settings, environment, rules, live);
    }
}
