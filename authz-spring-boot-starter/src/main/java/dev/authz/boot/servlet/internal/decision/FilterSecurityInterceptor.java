package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.servlet.internal.reply.HeaderSnapshot;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.RequestPaths;
import dev.authz.boot.servlet.internal.request.RequestState;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.internal.Candidate;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.internal.Pipeline;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Has each dispatch that needs it decided by the URL rules. */
public final class FilterSecurityInterceptor implements FilterStage {
    private static final Log log = LogFactory.getLog(FilterSecurityInterceptor.class);
    private static final String SPARED = FilterSecurityInterceptor.class.getName();

    private final Settings.Web settings;
    private final Pipeline pipeline;
    private final PolicyInForce rules;
    private final CandidateTrial trial;
    private final RequestPaths paths;
    private final AtomicBoolean warnedOfBypass = new AtomicBoolean();

    public FilterSecurityInterceptor(
            Settings.Web settings, Pipeline pipeline, PolicyInForce rules, Candidate candidate, RequestPaths paths) {
        this.trial = new CandidateTrial(candidate);
        this.settings = settings;
        this.pipeline = pipeline;
        this.rules = rules;
        this.paths = paths;
    }

    /** Lets this request be forwarded to a path without a decision. */
    public static void spareForward(HttpServletRequest request, String path) {
        request.setAttribute(SPARED, path);
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        RequestState.of(request).headers().take(HeaderSnapshot.Point.RULES, response);
        if (isExempt(request)) {
            next.proceed(request, response);
            return;
        }
        RequestState state = RequestState.of(request);
        String path = paths.dispatched(request);
        boolean settled = switch (request.getDispatcherType()) {
            case FORWARD, INCLUDE, ERROR ->
                (settings.observeOncePerRequest() && state.dispatches().wasSeenOnArrival())
                        || path.equals(request.getAttribute(SPARED));
            case ASYNC -> state.admitted().contains(null, path);
            default -> state.admitted().contains(request.getMethod(), path);
        };
        if (settled) {
            state.admitted().add(request.getMethod(), path);
            next.proceed(request, response);
            return;
        }
        Decision decision = enforce(request, state, path);
        Requirement requirement = decision.getRequirement().orElse(null);
        if (requirement == null) {
            next.proceed(request, response);
            return;
        }
        try {
            pipeline.proceed(decision.getInvocation(), requirement.getAttributes(), () -> {
                next.proceed(request, response);
                return null;
            });
        } catch (IOException | ServletException | RuntimeException | Error e) {
            throw e;
        } catch (Throwable undeclared) {
            throw new ServletException(undeclared);
        }
        if (pipeline.hasProviders()) {
            pipeline.afterInvocation(decision.getInvocation(), requirement, requirement.getAttributes(), null);
        }
    }

    /**
     * Decides again where Spring MVC is about to serve something other than what was decided: a later filter may have
     * rewritten the path or method, and a handler may take other spellings for the same.
     */
    public void confirm(
            HttpServletRequest request,
            HttpServletResponse response,
            Function<String, Collection<String>> otherSpellings) {
        RequestState state = RequestState.find(request);
        if (state == null && settings.enabled() && !warnedOfBypass.getAndSet(true)) {
            log.warn(
                    "A request reached Spring MVC without passing the authz filter, so no URL rule was applied. In a test, use @AutoConfigureMockMvc, or give the MockMvc builder the filter of the bean authzFilter.");
        }
        if (state == null) {
            return;
        }
        state.headers().take(HeaderSnapshot.Point.BEFORE_INTERCEPTORS, response);
        if (isExempt(request)) {
            return;
        }
        String path = paths.mapped(request);
        admit(request, state, path);
        otherSpellings.apply(path).forEach(spelling -> admit(request, state, spelling));
    }

    private void admit(HttpServletRequest request, RequestState state, String path) {
        if (!state.admitted()
                .contains(request.getDispatcherType() == DispatcherType.ASYNC ? null : request.getMethod(), path)) {
            enforce(request, state, path);
        }
    }

    private boolean isExempt(HttpServletRequest request) {
        return !settings.enabled()
                || RequestState.of(request).dispatches().isErrorDispatch(request)
                || RequestPaths.isView(request);
    }

    private Decision enforce(HttpServletRequest request, RequestState state, String path) {
        Supplier<Authentication> caller = Objects.requireNonNullElse(CallerScope.current(), state.caller());
        Decision decision = rules.decide(new ServletInvocation(request, path, caller));
        trial.observe(decision, request, path, caller);
        if (decision.getRequirement()
                .filter(rule -> !Engine.isPermitAll(rule.getAttributes()))
                .isPresent()) {
            state.caching().keepPrivate();
        }
        pipeline.enforce(decision);
        state.admitted().add(request.getMethod(), path);
        return decision;
    }
}
