package dev.authz.core.intercept.internal;

import dev.authz.core.intercept.AfterInvocationProvider;
import dev.authz.core.vote.ConfigAttribute;
import java.util.List;

/** The application's providers, in the order in which a result passes through them. */
public record AfterInvocationManager(List<AfterInvocationProvider> providers) {
    public boolean supports(ConfigAttribute attribute) {
        return providers.stream().anyMatch(provider -> provider.supports(attribute));
    }
}
