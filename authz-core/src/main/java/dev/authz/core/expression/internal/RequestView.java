package dev.authz.core.expression.internal;

/** What a rule sees as {@code request}: asking it makes no session and leaves the body to the handler. */
public interface RequestView {
    /** The request itself, which is what a bean gets. */
    Object live();

    /** An invocation that has such a view. */
    interface Source {
        RequestView view();
    }
}
