package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.policy.internal.ForeignRules;
import dev.authz.boot.servlet.Authz;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.function.Supplier;

/** Says whether the current caller could follow a link. */
public record Links(Supplier<RequestSimulator> simulator, Supplier<ForeignRules> foreign) implements Authz {
    @Override
    public boolean can(String method, String path) {
        Authentication caller = SecurityContextHolder.getAuthentication().orElseGet(Authentication::anonymous);
        Decision decision = simulator.get().decideLink(method, path, caller);
        WebInvocation request = (WebInvocation) decision.getInvocation();
        Engine engine = simulator.get().engine();
        return decision.isGranted()
                && foreign.get().foresee(request.getMethod(), request.getPath(), caller) != Truth.FALSE
                && (decision.getRequirement().filter(engine::involvesPipeline).isPresent()
                        || simulator.get().rules().reviewed().handlerOf(request.getMethod(), request.getPath()).stream()
                                .flatMap(handler -> handler.annotations().stream())
                                .noneMatch(annotation -> engine.foresee(annotation, caller) == Truth.FALSE));
    }
}
