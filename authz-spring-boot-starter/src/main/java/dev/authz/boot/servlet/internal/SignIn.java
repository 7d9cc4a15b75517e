package dev.authz.boot.servlet.internal;

import dev.authz.boot.internal.rules.ExtraRoutes;
import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.intercept.AuthenticationManager;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the built-in login adds to the filter. */
public interface SignIn extends ExtraRoutes {
    boolean isActive();

    /** The stages that stand just before the rules. */
    List<Stage> stages();

    List<IdentityResolver> resolvers();

    @Nullable
    AuthenticationManager authenticationManager();

    /** Answers a denied anonymous caller. */
    void commence(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException;
}
