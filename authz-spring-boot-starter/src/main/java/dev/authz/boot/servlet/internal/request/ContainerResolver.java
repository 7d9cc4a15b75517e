package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import jakarta.servlet.http.HttpServletRequest;
import java.security.Principal;
import java.util.List;
import java.util.Optional;

/** The caller whom the container signed in. A container cannot list roles, so it is asked about each that is named. */
record ContainerResolver(Engine engine) implements IdentityResolver {
    @Override
    public Optional<Authentication> resolve(HttpServletRequest request) {
        Principal principal = request.getUserPrincipal();
        if (principal == null) {
            return Optional.empty();
        }
        String prefix = engine.environment().hierarchy().getRolePrefix();
        List<String> held = engine.namedAuthorities().stream()
                .filter(authority -> request.isUserInRole(authority)
                        || (authority.startsWith(prefix) && request.isUserInRole(authority.substring(prefix.length()))))
                .toList();
        return Optional.of(Authentication.of(principal.getName(), held).withPrincipal(principal));
    }
}
