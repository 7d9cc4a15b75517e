package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.route.internal.ExtraRoutes;
import dev.authz.boot.servlet.IdentityResolver;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.intercept.AuthenticationManager;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the built-in login adds to the filter. */
public interface LoginHooks extends ExtraRoutes {
    /** The methods with which login and logout are reachable whatever the rules say. */
    List<String> METHODS = List.of("GET", "HEAD", "POST");

    /** The stages that stand just before the rules. */
    List<FilterStage> stages();

    List<IdentityResolver> resolvers();

    @Nullable
    AuthenticationManager authenticationManager();

    /** Answers a denied anonymous caller, with a plain 401 while the login is off. */
    void commence(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException;
}
