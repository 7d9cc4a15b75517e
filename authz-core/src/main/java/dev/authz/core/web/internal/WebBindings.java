package dev.authz.core.web.internal;

import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.RequestView;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.vote.Invocation;
import dev.authz.core.web.WebInvocation;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a web invocation for an expression.
 *
 * @param pattern the pattern that matched, or null if the expression uses no variable
 */
public record WebBindings(@Nullable UrlPattern pattern) implements Bindings {
    @Override
    public Object variable(Invocation invocation, String name) {
        Map<String, String> values = Objects.requireNonNull(pattern).capture(((WebInvocation) invocation).getPath());
        return Objects.requireNonNull(values.get(name), name);
    }

    @Override
    public Object request(Invocation invocation) {
        return invocation instanceof RequestView.Source source
                ? source.view()
                : Objects.requireNonNull(((WebInvocation) invocation).getRequest(), "This invocation has no request");
    }

    @Override
    public String remoteAddress(Invocation invocation) {
        return Objects.requireNonNull(
                ((WebInvocation) invocation).getRemoteAddress(), "The client's address is not known");
    }
}
