package dev.authz.core.intercept;

import dev.authz.core.identity.Authentication;
import java.util.Optional;

/** Looks a signed-in caller up again, when {@code authz.always-reauthenticate} is on: once a request, and again if Spring Security's token changes. */
@FunctionalInterface
public interface AuthenticationManager {
    /** The caller as they stand now, or nothing if they may no longer sign in. */
    Optional<Authentication> reauthenticate(Authentication caller);
}
