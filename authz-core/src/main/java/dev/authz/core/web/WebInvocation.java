package dev.authz.core.web;

import dev.authz.core.vote.Invocation;
import org.jspecify.annotations.Nullable;

/** A web request, as rules see it. */
public interface WebInvocation extends Invocation {
    /** The HTTP method. */
    String getMethod();

    /** The decoded path after the context path, without the query. */
    String getPath();

    /** The client's IP address, if known. */
    @Nullable
    String getRemoteAddress();

    /** What expressions see as {@code request}; null outside a servlet application. */
    @Nullable
    Object getRequest();

    @Override
    default String describe() {
        return getMethod() + " " + getPath();
    }
}
