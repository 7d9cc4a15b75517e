package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.servlet.internal.reply.Causes;
import dev.authz.boot.servlet.internal.reply.Replies;
import dev.authz.core.path.internal.AmbiguousPathException;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpStatus;

/** Answers 400 to a path that could be read in two ways, before anything else reads it. */
public record AmbiguousPathFilter(RequestPaths paths, Replies replies) implements FilterStage {
    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        try {
            if (request.getDispatcherType() != DispatcherType.ERROR && !RequestPaths.isView(request)) {
                paths.dispatched(request);
            }
            next.proceed(request, response);
        } catch (ServletException | RuntimeException e) {
            AmbiguousPathException ambiguous = Causes.find(e, AmbiguousPathException.class);
            if (ambiguous == null || !Replies.canAnswer(request, response)) {
                throw e;
            }
            replies.refuse(request, response, HttpStatus.BAD_REQUEST, "authz.ambiguous-path", ambiguous.kind());
        }
    }
}
