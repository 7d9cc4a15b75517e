package dev.authz.boot.servlet;

import dev.authz.core.intercept.AccessDeniedException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Answers a denied caller who is signed in. A bean replaces the built-in 403. */
@FunctionalInterface
public interface AccessDeniedHandler {
    void handle(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException, ServletException;
}
