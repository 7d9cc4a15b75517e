package dev.authz.boot.servlet.internal.cors;

import dev.authz.boot.servlet.internal.reply.Replies;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.RequestPaths;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpStatus;
import org.springframework.web.cors.CorsUtils;

/** Answers a CORS preflight, which never carries credentials, without letting it reach a handler. */
public record PreflightFilter(CorsHeaders cors, Replies replies) implements FilterStage {
    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        if (!RequestPaths.mayBeArrival(request) || !CorsUtils.isPreFlightRequest(request)) {
            next.proceed(request, response);
        } else if (!cors.addHeaders(request, response)) {
            replies.refuse(request, response, HttpStatus.FORBIDDEN, "authz.preflight");
        }
    }
}
