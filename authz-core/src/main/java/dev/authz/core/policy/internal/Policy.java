package dev.authz.core.policy.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import dev.authz.core.web.WebInvocation;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One immutable version of the rules: compiled, indexed and analysed, with the voters that decide by them.
 *
 * @param optionalSlash whether the application takes /a/ for /a too, so that both must be granted
 */
public record Policy(Engine engine, RuleSet rules, List<Finding> findings, boolean optionalSlash) {
    /** A request that can be asked about under another path. */
    public interface Respellable extends WebInvocation {
        WebInvocation at(String path);
    }

    public Decision decide(WebInvocation request) {
        return decide(request, rules);
    }

    /** Decides each reading of the request's path, by these requirements. */
    public Decision decide(WebInvocation request, Function<WebInvocation, Requirement> requirements) {
        Decision decision = engine.decide(request, requirements);
        String other = decision.isGranted() ? otherReading(request.getPath()) : null;
        if (other == null) {
            return decision;
        }
        Decision second = engine.decide(((Respellable) request).at(other), requirements);
        boolean firstSaysMore = decision.getRequirement()
                .filter(rule -> !Engine.isPermitAll(rule.getAttributes()))
                .isPresent();
        return second.isGranted() && firstSaysMore ? decision : second;
    }

    /** What else the application may take the path for. */
    public @Nullable String otherReading(String path) {
        return optionalSlash && path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : null;
    }

    /** The outcome as far as the caller alone settles it. */
    public Truth foresee(String method, String path, Authentication caller) {
        Truth own = rules.mayGovern(method, path).stream()
                .map(rule -> engine.foresee(rule, caller))
                .reduce(Truth::agreed)
                .orElseThrow();
        String other = otherReading(path);
        return other == null ? own : own.and(foresee(method, other, caller));
    }
}
