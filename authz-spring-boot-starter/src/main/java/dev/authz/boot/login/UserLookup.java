package dev.authz.boot.login;

import java.util.Optional;

/** Finds users for the built-in login. A bean replaces {@code authz.users}, and turns the login on. */
@FunctionalInterface
public interface UserLookup {
    /** The user of this name, or nothing for one who is unknown, locked or disabled. */
    Optional<User> find(String name);
}
