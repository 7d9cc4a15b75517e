package dev.authz.boot.policy.internal;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.Optional;

/** With {@code authz.web.enabled: false}, authz checks annotations only, and lets every request in. */
public record OffMode(PolicyFactory factory, boolean hasRuleSources) implements PolicyMode {
    @Override
    public Basis basis() {
        return Basis.NOTHING;
    }

    @Override
    public boolean enforces() {
        return false;
    }

    @Override
    public ReviewedPolicy load(Faults faults) {
        return factory.withoutRules("authz.web.enabled is false", hasRuleSources, faults);
    }

    @Override
    public Decision decide(Policy policy, WebInvocation request) {
        return grant(request);
    }

    /** The answer needs neither a policy nor a path that can be read. */
    public Decision grant(WebInvocation request) {
        return Engine.withoutRule(true, request, "URL rules are off, since authz.web.enabled is false");
    }

    @Override
    public Optional<String> ownConfiguration() {
        return Optional.of("authz.web.enabled: false");
    }
}
