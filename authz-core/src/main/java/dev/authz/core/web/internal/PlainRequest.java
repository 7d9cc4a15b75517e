package dev.authz.core.web.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.web.WebInvocation;
import org.jspecify.annotations.Nullable;

/** A request that is only a method, a path and a caller. */
public record PlainRequest(
        String method,
        String path,
        Authentication caller,
        @Nullable String remoteAddress) implements WebInvocation {
    @Override
    public String getMethod() {
        return method;
    }

    @Override
    public String getPath() {
        return path;
    }

    @Override
    public Authentication getCaller() {
        return caller;
    }

    @Override
    public @Nullable String getRemoteAddress() {
        return remoteAddress;
    }

    @Override
    public @Nullable Object getRequest() {
        return null;
    }
}
