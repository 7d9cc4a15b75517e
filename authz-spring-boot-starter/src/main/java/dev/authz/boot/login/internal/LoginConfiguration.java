package dev.authz.boot.login.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.login.UserLookup;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.servlet.internal.cors.CorsHeaders;
import dev.authz.boot.servlet.internal.reply.Replies;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.RequestPaths;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.identity.RoleHierarchy;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.ServletContextInitializer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.crypto.password.PasswordEncoder;

/** The beans of the built-in login, which does nothing unless there are users or a look-up. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public class LoginConfiguration {
    @Bean
    BuiltInLogin authzLogin(
            Settings settings,
            ApplicationContext context,
            RoleHierarchy hierarchy,
            MvcRoutes routes,
            Replies replies,
            RequestPaths paths,
            CorsHeaders cors,
            ObjectProvider<UserLookup> lookup,
            ObjectProvider<PasswordEncoder> encoder) {
        Settings.Login login = settings.login();
        if (!isWanted(settings, context)) {
            return new BuiltInLogin(login, null, replies, List.of());
        }
        Accounts accounts =
                new Accounts(settings.users(), hierarchy, lookup.getIfAvailable(), encoder.getIfAvailable());
        List<FilterStage> stages = new ArrayList<>(List.of(new CrossSiteFilter(login.trustedOrigins(), replies, cors)));
        if (login.form()) {
            stages.add(new FormLoginFilter(login, accounts, paths, routes, new LoginPages(login, replies)));
        }
        return new BuiltInLogin(login, accounts, replies, stages);
    }

    @Bean
    StartupStep authzLoginConflictCheck(Settings settings, ApplicationContext context) {
        return faults -> {
            if (isConfigured(settings, context) && !isWanted(settings, context)) {
                boolean users = !settings.users().isEmpty();
                faults.add(
                        users ? settings.users().get(0).name().place() : UserLookup.class.getName(),
                        users ? "authz.users" : "a UserLookup bean",
                        "Spring Security signs callers in here, and the built-in login cannot run beside it. Move the users to a UserDetailsService, or remove Spring Security.");
            }
        };
    }

    @Bean
    ServletContextInitializer authzLoginContainerSetup(Settings settings, ApplicationContext context) {
        return servletContext -> {
            if (isWanted(settings, context) && settings.login().form()) {
                new ContainerSetup(settings.login(), context).apply(servletContext);
            }
        };
    }

    private static boolean isWanted(Settings settings, ApplicationContext context) {
        return isConfigured(settings, context) && !context.containsBean(Bridge.FILTER_BEAN);
    }

    private static boolean isConfigured(Settings settings, ApplicationContext context) {
        return (settings.login().basic() || settings.login().form())
                && (!settings.users().isEmpty()
                        || context.getBeanNamesForType(UserLookup.class, true, false).length > 0);
    }
}
