package dev.authz.boot.servlet.internal;

import dev.authz.boot.internal.settings.Settings;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.internal.Engine;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Strategy;
import dev.authz.core.vote.internal.NoRule;
import dev.authz.core.web.internal.AmbiguousPathException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Locale;

/** Puts an imagined request to the real rules and voters. It runs no handler and announces nothing. */
public record Simulator(Settings.Web settings, Engine engine, UrlRules rules, List<String> loginPaths) {
    /**
     * Decides as the filter would.
     *
     * @param target the path after the context path, percent-encoded or not, with a query if it has one
     */
    public Decision decide(String method, String target, Authentication caller, String remoteAddress) {
        ImaginedRequest imagined = new ImaginedRequest(method.toUpperCase(Locale.ROOT), target, remoteAddress);
        HttpServletRequest request =
                imagined.asRequest(caller, engine.surroundings().hierarchy());
        ServletInvocation invocation = new ServletInvocation(request, imagined.uri(), () -> caller);
        if (!settings.enabled()) {
            return Decision.granted(invocation, NoRule.INSTANCE, "URL rules are off, since authz.web.enabled is false");
        }
        String path;
        try {
            path = settings.paths().read(imagined.uri());
        } catch (AmbiguousPathException e) {
            return Decision.denied(invocation, NoRule.INSTANCE, e.getMessage() + ", so it is refused with 400");
        }
        if (loginPaths.contains(path) && List.of("GET", "HEAD", "POST").contains(imagined.method())) {
            return Decision.granted(
                    invocation, NoRule.INSTANCE, "Login and logout are reachable whatever the rules say");
        }
        return SecurityContextHolder.callAs(
                caller, () -> rules.decide(new ServletInvocation(request, path, () -> caller)));
    }

    /** The same request and rule, counted by another strategy. Where no votes were counted, nothing changes. */
    public Decision recount(Decision decision, Strategy strategy) {
        Invocation invocation = decision.getInvocation();
        return decision.getRequirement()
                .map(requirement -> SecurityContextHolder.callAs(
                        invocation.getCaller(), () -> engine.manager(strategy).decide(invocation, requirement)))
                .orElse(decision);
    }
}
