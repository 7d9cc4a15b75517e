package dev.authz.core.vote;

import dev.authz.core.identity.Authentication;

/** What is being decided: a web request or a method call, together with its caller. */
public interface Invocation {
    /** The caller, who is identified only when first asked for. */
    Authentication getCaller();

    /** A few words for logs, such as {@code GET /r/r1}. */
    String describe();
}
