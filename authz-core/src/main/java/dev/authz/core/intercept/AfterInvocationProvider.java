package dev.authz.core.intercept;

import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Vetoes or replaces the result of a granted invocation. Beans are asked in their order, after @PostAuthorize. */
@FunctionalInterface
public interface AfterInvocationProvider {
    /**
     * Returns the result to hand on, or throws {@link AccessDeniedException}. For a web request the result is null and
     * the reply may have been sent already.
     */
    @Nullable
    Object decide(
            Authentication caller, Invocation invocation, List<ConfigAttribute> attributes, @Nullable Object result);

    /** Claims a plain attribute, so that rules and annotations may use it. Every provider is asked regardless. */
    default boolean supports(ConfigAttribute attribute) {
        return false;
    }
}
