package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.policy.internal.OffMode;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.PolicyMode;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.servlet.internal.request.LoginHooks;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Strategy;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Puts an imagined request to the real rules and voters. It runs no handler and publishes no event. */
public record RequestSimulator(
        Settings.Web settings, Engine engine, PolicyInForce rules, MvcRoutes routes, List<String> loginPaths) {
    /**
     * Decides as the filter would.
     *
     * @param target the path after the context path, percent-encoded or not, with a query if it has one
     */
    public Decision decide(String method, String target, Authentication caller, String remoteAddress) {
        return decide(method, target, caller, remoteAddress, null);
    }

    /** Decides a link on the page that is being rendered, with the address, headers and session of the current request. */
    public Decision decideLink(String method, String link, Authentication caller) {
        HttpServletRequest page =
                RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
                        ? current.getRequest()
                        : null;
        // A browser does not send the fragment.
        return decide(method, link.replaceFirst("#.*", ""), caller, page == null ? "" : page.getRemoteAddr(), page);
    }

    private Decision decide(
            String method,
            String target,
            Authentication caller,
            String remoteAddress,
            @Nullable HttpServletRequest page) {
        ImaginedRequest imagined = new ImaginedRequest(method.toUpperCase(Locale.ROOT), target, remoteAddress, routes);
        HttpServletRequest request =
                imagined.asRequest(caller, engine.environment().hierarchy(), page);
        ServletInvocation invocation = new ServletInvocation(request, imagined.uri(), () -> caller);
        if (rules.mode() instanceof OffMode off) {
            return off.grant(invocation);
        }
        String path;
        try {
            path = settings.paths().read(imagined.uri());
        } catch (AmbiguousPathException e) {
            return Engine.withoutRule(false, invocation, e.getMessage() + ", so it is refused with 400");
        }
        if (loginPaths.contains(path) && LoginHooks.METHODS.contains(imagined.method())) {
            return Engine.withoutRule(true, invocation, "Login and logout are reachable whatever the rules say");
        }
        return SecurityContextHolder.callAs(
                caller, () -> rules.decide(new ServletInvocation(request, path, () -> caller)));
    }

    /** What the answers for a route rest on. The login and logout pages are open in every mode. */
    public PolicyMode.Basis basisOf(Route route) {
        return loginPaths.contains(route.pattern().text())
                ? PolicyMode.Basis.NOTHING
                : rules.mode().basis();
    }

    /** Decides the same request and rule by another strategy. A decision that no rule took part in stays as it is. */
    public Decision recount(Decision decision, Strategy strategy) {
        if (!rules.mode().canRecount(decision)) {
            return decision;
        }
        Invocation invocation = decision.getInvocation();
        return decision.getRequirement()
                .map(requirement -> SecurityContextHolder.callAs(
                        invocation.getCaller(), () -> engine.manager(strategy).decide(invocation, requirement)))
                .orElse(decision);
    }
}
