package dev.authz.boot.servlet.internal;

import dev.authz.boot.servlet.AccessDeniedHandler;
import dev.authz.boot.servlet.AuthenticationEntryPoint;
import dev.authz.core.intercept.AccessDeniedException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Turns a denial, from a URL rule or from deep in the application, into the reply that its caller should get. */
record ExceptionTranslationFilter(AuthenticationEntryPoint entryPoint, AccessDeniedHandler deniedHandler, Cors cors)
        implements Stage {
    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        try {
            next.proceed(request, response);
        } catch (ServletException | IOException | RuntimeException e) {
            AccessDeniedException denial = Causes.find(e, AccessDeniedException.class);
            if (denial == null || !Replies.canAnswer(request, response)) {
                throw e;
            }
            answer(request, response, denial);
        }
    }

    void answer(HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial)
            throws IOException, ServletException {
        response.resetBuffer();
        cors.addHeaders(request, response);
        if (Exchange.of(request).get().isAnonymous()) {
            entryPoint.commence(request, response, denial);
        } else {
            deniedHandler.handle(request, response, denial);
        }
    }
}
