package dev.authz.boot;

import dev.authz.boot.actuate.internal.ActuateConfiguration;
import dev.authz.boot.caller.internal.CallerConfiguration;
import dev.authz.boot.engine.internal.EngineConfiguration;
import dev.authz.boot.engine.internal.NonServletConfiguration;
import dev.authz.boot.login.internal.LoginConfiguration;
import dev.authz.boot.method.internal.MethodConfiguration;
import dev.authz.boot.security.internal.SecurityConfiguration;
import dev.authz.boot.security.internal.move.MoveConfiguration;
import dev.authz.boot.servlet.internal.filter.ServletConfiguration;
import dev.authz.boot.source.internal.SettingsRefresh;
import dev.authz.boot.source.internal.SourceConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Import;

/** Turns authz on. Every part has a key under {@code authz.} or steps aside for a bean of the application's. */
@AutoConfiguration
@Import({
    EngineConfiguration.class,
    CallerConfiguration.class,
    MethodConfiguration.class,
    ServletConfiguration.class,
    LoginConfiguration.class,
    SourceConfiguration.class,
    SettingsRefresh.class,
    NonServletConfiguration.class,
    SecurityConfiguration.class,
    MoveConfiguration.class,
    ActuateConfiguration.class
})
public final class AuthzAutoConfiguration {
    AuthzAutoConfiguration() {}
}
