package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.policy.internal.CoveredRoute;
import dev.authz.boot.servlet.Authz;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;

/** Says whether the current caller could follow a link. */
public record LinkChecker(ObjectProvider<RequestSimulator> simulator, Bridge bridge) implements Authz {
    @Override
    public boolean can(String method, String path) {
        Authentication caller = SecurityContextHolder.getAuthentication().orElseGet(Authentication::anonymous);
        RequestSimulator real = simulator.getObject();
        Decision decision = real.decideLink(method, path, caller);
        WebInvocation request = (WebInvocation) decision.getInvocation();
        if (!decision.isGranted() || bridge.foresee(request.getMethod(), request.getPath(), caller) == Truth.FALSE) {
            return false;
        }
        List<CoveredRoute> handlers = real.rules().reviewed().handlersOf(request.getMethod(), request.getPath());
        return handlers.isEmpty()
                || decision.getRequirement()
                        .filter(real.engine()::involvesPipeline)
                        .isPresent()
                || handlers.stream()
                        .anyMatch(handler -> handler.annotations().stream()
                                .noneMatch(annotation -> real.engine().foresee(annotation, caller) == Truth.FALSE));
    }
}
