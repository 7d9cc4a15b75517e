package dev.authz.core.policy.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.List;

/** One immutable version of the rules: compiled, indexed and analysed, with the voters that decide by them. */
public record Policy(Engine engine, RuleSet rules, List<Finding> findings) {

    public Decision decide(WebInvocation request) {
        return engine.decide(request, rules);
    }

    /** The outcome as far as the caller alone settles it. */
    public Truth foresee(String method, String path, Authentication caller) {
        return engine.foresee(rules.find(method, path), caller);
    }
}
