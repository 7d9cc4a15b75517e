package dev.authz.boot.servlet;

/**
 * The bean {@code authz}, which tells a template or a menu what the current caller may request, as in
 * {@code ${@authz.can('/orders')}}. It runs no handler and publishes no event.
 */
public interface Authz {
    /** Like {@link #can(String, String)} for GET. */
    default boolean can(String path) {
        return can("GET", path);
    }

    /**
     * Whether the URL rules grant this request, and neither the handler's annotations nor Spring Security's URL rules are
     * sure to deny it. On a thread without a caller it answers for the anonymous one.
     *
     * @param path the path after the context path, with a query if it has one
     */
    boolean can(String method, String path);
}
