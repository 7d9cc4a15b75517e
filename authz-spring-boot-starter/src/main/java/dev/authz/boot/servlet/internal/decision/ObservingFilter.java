package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.policy.internal.ObservedMode;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.servlet.internal.reply.Causes;
import dev.authz.boot.servlet.internal.reply.Replies;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.RequestPaths;
import dev.authz.boot.source.internal.Candidate;
import dev.authz.boot.source.internal.CandidateTraffic;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import dev.authz.core.web.WebInvocation;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.web.cors.CorsUtils;

/**
 * The only stage of the filter under {@code authz.observe}. It logs Spring Security's denials and compares its answers
 * with the candidate's. A denial by an annotation of authz is handed to Spring Security, which writes the reply.
 */
public record ObservingFilter(
        PolicyInForce rules, Candidate candidate, RequestPaths paths, Replies replies, Bridge bridge)
        implements FilterStage {
    private static final Log log = LogFactory.getLog("dev.authz.decisions");
    private static final String PROGRESS = ObservingFilter.class.getName();

    /** How far one dispatch has come through a chain that has rules. */
    private static final class ChainProgress {
        boolean granted;
        boolean arrived;
    }

    /** Runs just before the authorization filter of a chain. An exception from that filter is a denial. */
    public void beforeRules(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        ChainProgress progress = new ChainProgress();
        request.setAttribute(PROGRESS, progress);
        try {
            chain.doFilter(request, response);
        } catch (RuntimeException e) {
            if (!progress.granted) {
                note((HttpServletRequest) request, false);
            }
            throw e;
        } finally {
            progress.arrived = true;
        }
    }

    /** Runs just after the authorization filter of a chain, which has therefore granted the request. */
    public void afterRules(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (request.getAttribute(PROGRESS) instanceof ChainProgress progress) {
            progress.granted = true;
        }
        note((HttpServletRequest) request, true);
        chain.doFilter(request, response);
    }

    /** Runs after all chains, and so also sees the requests that no rule of Spring Security was asked about. */
    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        if (request.getAttribute(PROGRESS) instanceof ChainProgress progress && !progress.arrived) {
            progress.arrived = true;
        } else {
            note(request, true);
        }
        try {
            next.proceed(request, response);
        } catch (ServletException | RuntimeException e) {
            AccessDeniedException denial = Causes.find(e, AccessDeniedException.class);
            if (denial == null || !Replies.canAnswer(request, response)) {
                throw e;
            }
            if (bridge.token() != null) {
                throw bridge.handOver(denial);
            }
            replies.unauthorized(request, response, denial);
        }
    }

    private void note(HttpServletRequest request, boolean granted) {
        Candidate.Pairing pairing = candidate.pairing();
        boolean logged = !granted && log.isDebugEnabled();
        if ((pairing == null && !logged) || !wouldBeDecided(request)) {
            return;
        }
        Supplier<Authentication> caller = Objects.requireNonNullElse(CallerScope.current(), Authentication::anonymous);
        try {
            String path = paths.dispatched(request);
            WebInvocation asked = new ServletInvocation(new ReadOnlyRequest(request), path, caller);
            Decision real = logged
                    ? ObservedMode.explained(rules.current(), asked, granted)
                    : ObservedMode.answered(rules.current(), asked, granted);
            if (logged) {
                log.debug(real.explain());
            }
            // Our filter answers a preflight before the rules.
            if (!CorsUtils.isPreFlightRequest(request)) {
                new CandidateTrial(candidate, rules.mode()).observe(real, request, path, caller);
            }
        } catch (AmbiguousPathException refused) {
            if (pairing != null) {
                String uri = request.getRequestURI().replaceAll(";[^/]*", ";");
                countRefusal(pairing.traffic(), new ServletInvocation(request, uri, caller), granted, refused);
            }
        } catch (RuntimeException | StackOverflowError e) {
            log.debug("Observing a request failed: " + Text.failure(e));
        }
    }

    private static void countRefusal(
            CandidateTraffic traffic, WebInvocation request, boolean granted, AmbiguousPathException refused) {
        traffic.count(CandidateTraffic.Count.COMPARED);
        if (granted) {
            traffic.differs(
                    Decision.granted(request, Requirement.of("Spring Security"), ""),
                    Decision.denied(request, Requirement.of("the refusal of a path with " + refused.kind()), ""),
                    request);
        }
    }

    private static boolean wouldBeDecided(HttpServletRequest request) {
        return request.getDispatcherType() == DispatcherType.REQUEST
                || (request.getDispatcherType() != DispatcherType.ASYNC
                        && request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) == null
                        && !RequestPaths.isView(request));
    }
}
