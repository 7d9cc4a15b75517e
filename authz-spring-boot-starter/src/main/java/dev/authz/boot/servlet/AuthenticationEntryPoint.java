package dev.authz.boot.servlet;

import dev.authz.core.intercept.AccessDeniedException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Answers a denied caller who is anonymous. A bean replaces the built-in 401 and the redirect to the login page. */
@FunctionalInterface
public interface AuthenticationEntryPoint {
    void commence(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException, ServletException;
}
