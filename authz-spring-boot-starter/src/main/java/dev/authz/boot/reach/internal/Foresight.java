package dev.authz.boot.reach.internal;

import dev.authz.boot.code.internal.Body;
import dev.authz.boot.code.internal.ClassCode;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.intercept.internal.AfterInvocationManager;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.Strategy;
import java.lang.reflect.Method;
import java.util.List;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ClassUtils;

/** What a requirement gives a caller, allowing for the voters and providers that may have a say whatever it asks. */
public final class Foresight {
    private static final int ATTRIBUTES = 3;

    private final Engine engine;
    private final Engine plain;
    private final AfterInvocationManager providers;
    private final boolean votersEverywhere;

    public Foresight(Engine engine, AfterInvocationManager providers) {
        this.engine = engine;
        this.plain = engine.plain();
        this.providers = providers;
        this.votersEverywhere = engine.ownVoters().stream().anyMatch(Foresight::ignoresAttributes);
    }

    /** A voter that looks at the attributes is taken to abstain on those that it does not claim. */
    private static boolean ignoresAttributes(AccessDecisionVoter voter) {
        Method vote = ClassUtils.getMethod(
                AopProxyUtils.ultimateTargetClass(voter), "vote", Authentication.class, Invocation.class, List.class);
        Body body = ClassCode.of(vote.getDeclaringClass()).bodies().get(Body.signatureOf(vote));
        return body == null || !body.usedParameters().contains(ATTRIBUTES);
    }

    public Truth of(Requirement requirement, boolean theirs, Authentication caller) {
        if (theirs) {
            return plain.foresee(requirement, caller);
        }
        Truth truth = engine.foresee(requirement, caller);
        Strategy strategy = requirement.getStrategy().orElse(engine.voting().strategy());
        boolean overruled = votersEverywhere
                && !requirement.getAttributes().isEmpty()
                && strategy != (truth == Truth.TRUE ? Strategy.AFFIRMATIVE : Strategy.UNANIMOUS);
        return overruled
                        || (truth == Truth.TRUE
                                && requirement.getAttributes().stream().anyMatch(providers::supports))
                ? Truth.UNKNOWN
                : truth;
    }
}
