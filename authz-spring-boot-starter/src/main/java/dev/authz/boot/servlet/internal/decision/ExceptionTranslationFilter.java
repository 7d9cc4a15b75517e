package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.servlet.AccessDeniedHandler;
import dev.authz.boot.servlet.AuthenticationEntryPoint;
import dev.authz.boot.servlet.internal.cors.CorsHeaders;
import dev.authz.boot.servlet.internal.reply.Causes;
import dev.authz.boot.servlet.internal.reply.Replies;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.LoginHooks;
import dev.authz.boot.servlet.internal.request.RequestState;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.text.internal.Text;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Turns a denial, from a URL rule or from deep in the application, into the reply that its caller should get.
 *
 * @param bridge hands a denial over to Spring Security's filter chain, if there is one, in place of the built-in replies
 */
public record ExceptionTranslationFilter(
        @Nullable AuthenticationEntryPoint ownEntryPoint,
        @Nullable AccessDeniedHandler ownDeniedHandler,
        LoginHooks login,
        Replies replies,
        CorsHeaders cors,
        Bridge bridge)
        implements FilterStage {

    private static final Log log = LogFactory.getLog(ExceptionTranslationFilter.class);
    private static final String HANDED_OVER = ExceptionTranslationFilter.class.getName();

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
            RequestState.of(request).headers().restore(request, response);
            response.resetBuffer();
            cors.addHeaders(request, response);
            boolean anonymous = RequestState.of(request).caller().get().isAnonymous();
            if (request.getAttribute(HANDED_OVER) != null && request.getDispatcherType() == DispatcherType.FORWARD) {
                // Handing this over too would forward to the same page again, without end.
                log.warn("Spring Security's page for denials, " + Text.clipped(request.getRequestURI())
                        + ", is itself denied. Give it a permitAll rule.");
            } else if (bridge.hasFilterChain()
                    && (anonymous ? ownEntryPoint : ownDeniedHandler) == null
                    // Spring Security would ask for a sign-in from somebody whom only a resolver or a test signed in.
                    && anonymous != bridge.isSignedIn(bridge.token())) {
                request.setAttribute(HANDED_OVER, anonymous);
                throw bridge.handOver(denial);
            }
            answer(request, response, denial, anonymous);
        }
    }

    /** The stage that stands before Spring Security, for a denial that was handed over and came out unanswered. */
    public void answerLeftovers(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        try {
            next.proceed(request, response);
        } catch (ServletException | RuntimeException e) {
            AccessDeniedException denial = Causes.find(e, AccessDeniedException.class);
            if (denial == null
                    || !Replies.canAnswer(request, response)
                    || !(request.getAttribute(HANDED_OVER) instanceof Boolean anonymous)) {
                throw e;
            }
            answer(request, response, denial, anonymous);
        }
    }

    private void answer(
            HttpServletRequest request, HttpServletResponse response, AccessDeniedException denial, boolean anonymous)
            throws IOException, ServletException {
        if (anonymous && ownEntryPoint != null) {
            ownEntryPoint.commence(request, response, denial);
        } else if (anonymous) {
            login.commence(request, response, denial);
        } else if (ownDeniedHandler != null) {
            ownDeniedHandler.handle(request, response, denial);
        } else {
            replies.forbidden(request, response, denial);
        }
    }
}
