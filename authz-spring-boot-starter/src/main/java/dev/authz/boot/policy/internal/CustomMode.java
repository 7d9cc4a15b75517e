package dev.authz.boot.policy.internal;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.SecurityMetadataSource;
import dev.authz.core.web.WebInvocation;
import java.util.Optional;

/** A {@link SecurityMetadataSource} bean says what each request requires, in place of the listed rules. */
record CustomMode(PolicyFactory factory, SecurityMetadataSource<?> source, boolean hasRuleSources)
        implements PolicyMode {
    @Override
    public Basis basis() {
        return Basis.METADATA_SOURCE;
    }

    @Override
    public ReviewedPolicy load(Faults faults) {
        return factory.withoutRules("a SecurityMetadataSource bean replaces them", hasRuleSources, faults);
    }

    @Override
    @SuppressWarnings("unchecked") // A source for another kind of invocation throws, and so denies.
    public Decision decide(Policy policy, WebInvocation request) {
        return policy.decide(request, Engine.requirementsFrom((SecurityMetadataSource<WebInvocation>) source));
    }

    @Override
    public Optional<String> ownConfiguration() {
        return Optional.of("a SecurityMetadataSource bean");
    }
}
