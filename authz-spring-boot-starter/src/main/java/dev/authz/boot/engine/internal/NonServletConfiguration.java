package dev.authz.boot.engine.internal;

import dev.authz.boot.settings.internal.Settings;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnNotWebApplication;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Says so where URL rules would be silently unapplied. */
@Configuration(proxyBeanMethods = false)
public class NonServletConfiguration {
    private static final Log log = LogFactory.getLog(NonServletConfiguration.class);

    @Bean
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    StartupStep authzReactiveCheck(Settings settings) {
        return faults -> {
            if (settings.web().enabled()) {
                String place = settings.rules().isEmpty()
                        ? "authz"
                        : settings.rules().get(0).place();
                String message =
                        "authz protects only servlet applications, so no request here would be decided. Use Spring MVC, or set authz.web.enabled to false and protect the URLs in another way.";
                faults.add(place, "a reactive web application", message);
            }
        };
    }

    /** Only a warning, since tests and batch runs start a web application's configuration without its server. */
    @Bean
    @ConditionalOnNotWebApplication
    StartupStep authzNonWebCheck(Settings settings) {
        return faults -> {
            Settings.Source source = settings.source();
            if (settings.web().enabled() && (!settings.rules().isEmpty() || source.file() != null || source.jdbc())) {
                log.warn(
                        "This is not a web application, so the authz URL rules are not applied; annotations on methods are. Set authz.web.enabled to false if that is meant.");
            }
        };
    }
}
