package dev.authz.core.identity.internal;

import java.security.Principal;

/** The principal of a caller who has only a name. Expressions commonly read it as {@code principal.username}. */
public record NamedPrincipal(String username) implements Principal {
    @Override
    public String getName() {
        return username;
    }

    @Override
    public String toString() {
        return username;
    }
}
