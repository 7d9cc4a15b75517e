package dev.authz.boot.servlet.internal.request;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** One stage of the authz filter. It is no servlet Filter, since Boot would register each such bean on its own. */
@FunctionalInterface
public interface FilterStage {
    void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException;

    /** The stages that follow, and then the application. */
    @FunctionalInterface
    interface Next {
        void proceed(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException;
    }
}
