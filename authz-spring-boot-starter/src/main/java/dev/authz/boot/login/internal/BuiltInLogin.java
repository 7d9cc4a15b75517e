package dev.authz.boot.login.internal;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.boot.servlet.internal.reply.Replies;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.LoginHooks;
import dev.authz.boot.servlet.internal.request.SessionCaller;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.intercept.AuthenticationManager;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The built-in login as the filter sees it.
 *
 * @param accounts null when the login is off
 */
record BuiltInLogin(Settings.Login settings, @Nullable Accounts accounts, Replies replies, List<FilterStage> stages)
        implements LoginHooks, StartupStep {

    private boolean hasForm() {
        return accounts != null && settings.form();
    }

    @Override
    public void check(Faults faults) {
        if (accounts != null) {
            accounts.check(faults);
        }
    }

    @Override
    public List<IdentityResolver> resolvers() {
        List<IdentityResolver> resolvers = new ArrayList<>();
        if (hasForm()) {
            resolvers.add(SessionCaller::read);
        }
        if (accounts != null && settings.basic()) {
            resolvers.add(request -> BasicCredentials.parse(request.getHeader("Authorization"))
                    .flatMap(credentials -> accounts.authenticate(credentials.name(), credentials.password())));
        }
        return resolvers;
    }

    @Override
    public @Nullable AuthenticationManager authenticationManager() {
        return accounts;
    }

    @Override
    public List<String> openPaths() {
        return hasForm() ? List.of(settings.page(), settings.logoutUrl()) : List.of();
    }

    @Override
    public void commence(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException {
        if (hasForm() && Navigation.isNavigation(request)) {
            String page = Navigation.url(request, settings.page());
            // A login page that is itself denied, through a forward or an annotation, would redirect for ever.
            if (!page.equals(Navigation.originalUri(request))) {
                Navigation.remember(request);
                response.sendRedirect(page);
                return;
            }
        }
        if (accounts != null && settings.basic()) {
            response.setHeader("WWW-Authenticate", "Basic realm=\"authz\", charset=\"UTF-8\"");
        }
        replies.unauthorized(request, response, denial);
    }
}
