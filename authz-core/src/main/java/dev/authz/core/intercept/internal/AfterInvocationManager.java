package dev.authz.core.intercept.internal;

import dev.authz.core.intercept.AfterInvocationProvider;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes a result through the providers in order. */
public record AfterInvocationManager(List<AfterInvocationProvider> providers) {
    public boolean supports(ConfigAttribute attribute) {
        return providers.stream().anyMatch(provider -> provider.supports(attribute));
    }

    @Nullable
    Object decide(Invocation invocation, List<ConfigAttribute> attributes, @Nullable Object returned) {
        Object result = returned;
        for (AfterInvocationProvider provider : providers) {
            result = provider.decide(invocation.getCaller(), invocation, attributes, result);
        }
        return result;
    }
}
