package dev.authz.boot.login;

import java.util.List;
import java.util.Objects;

/**
 * Somebody who can sign in through the built-in login.
 *
 * @param name the name that the caller will have
 * @param password the stored form that the PasswordEncoder checks, by default {@code {bcrypt}...} or {@code {noop}...}
 * @param authorities what the caller will hold; write a role with its prefix
 */
public record User(String name, String password, List<String> authorities) {
    public User {
        Objects.requireNonNull(name, "name");
        Objects.requireNonNull(password, "password");
        authorities = List.copyOf(authorities);
    }

    /** Leaves the password out. */
    @Override
    public String toString() {
        return name + " " + authorities;
    }
}
