package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.servlet.internal.reply.HeaderSnapshot;
import dev.authz.boot.servlet.internal.request.AdmittedPaths;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.RequestPaths;
import dev.authz.boot.servlet.internal.request.RequestState;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.boot.source.internal.Candidate;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.internal.Pipeline;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import dev.authz.core.web.WebInvocation;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Puts each dispatch to the URL rules, unless it is exempt or has been granted already. */
public final class FilterSecurityInterceptor implements FilterStage {
    private static final Log log = LogFactory.getLog(FilterSecurityInterceptor.class);
    private static final String SPARED = FilterSecurityInterceptor.class.getName();

    private final Settings.Web settings;
    private final boolean enforcing;
    private final Pipeline pipeline;
    private final PolicyInForce rules;
    private final CandidateTrial trial;
    private final RequestPaths paths;
    private final AtomicBoolean warnedOfBypass = new AtomicBoolean();

    public FilterSecurityInterceptor(
            Settings.Web settings, Pipeline pipeline, PolicyInForce rules, Candidate candidate, RequestPaths paths) {
        this.trial = new CandidateTrial(candidate, rules.mode());
        this.enforcing = rules.mode().enforces();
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
        RequestState state = RequestState.of(request);
        state.headers().take(HeaderSnapshot.Point.RULES, response);
        DispatcherType type = request.getDispatcherType();
        if (isExempt(request, state)) {
            next.proceed(request, response);
            return;
        }
        String path = paths.dispatched(request);
        boolean nested = type != DispatcherType.REQUEST && type != DispatcherType.ASYNC;
        boolean spared = nested
                && ((settings.observeOncePerRequest() && state.dispatches().wasSeenOnArrival())
                        || path.equals(request.getAttribute(SPARED)));
        AdmittedPaths.Admission earlier = nested ? null : admissionOf(request, state, path);
        if (spared || earlier != null) {
            state.admitted().add(request.getMethod(), path, earlier == null ? null : earlier.decision());
            next.proceed(request, response);
            return;
        }
        Decision decision = enforce(request, state, path, null);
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
            Object handler,
            BiFunction<String, Function<String, Requirement>, Collection<String>> otherSpellings) {
        RequestState state = RequestState.find(request);
        if (state == null) {
            if (enforcing && !warnedOfBypass.getAndSet(true)) {
                log.warn(
                        "A request reached Spring MVC without passing the authz filter, so no URL rule was applied. In a test, use @AutoConfigureMockMvc, or give the MockMvc builder the filter of the bean authzFilter.");
            }
            return;
        }
        state.headers().take(HeaderSnapshot.Point.BEFORE_INTERCEPTORS, response);
        if (isExempt(request, state)) {
            return;
        }
        String path = paths.mapped(request);
        RuleSet listed = rules.current().rules();
        Function<String, Requirement> governing =
                spelling -> listed.apply(new ServletInvocation(request, spelling, state.caller(), handler));
        AdmittedPaths.Admission admission = admissionOf(request, state, path);
        if (admission == null || (listed.hasConditions() && isByAnotherRule(admission.decision(), governing))) {
            enforce(request, state, path, handler);
        }
        for (String spelling : otherSpellings.apply(path, governing)) {
            if (admissionOf(request, state, spelling) == null) {
                enforce(request, state, spelling, handler);
            }
        }
    }

    private static AdmittedPaths.@Nullable Admission admissionOf(
            HttpServletRequest request, RequestState state, String path) {
        return state.admitted()
                .find(request.getDispatcherType() == DispatcherType.ASYNC ? null : request.getMethod(), path);
    }

    /** Whether the handler that was picked in the end puts the request under another rule. */
    private static boolean isByAnotherRule(@Nullable Decision made, Function<String, Requirement> governing) {
        if (made == null) {
            return false;
        }
        Requirement now = governing.apply(((WebInvocation) made.getInvocation()).getPath());
        return !Objects.equals(made.getRequirement().orElse(null), now instanceof RuleEntry ? now : null);
    }

    private boolean isExempt(HttpServletRequest request, RequestState state) {
        return !enforcing
                || (request.getDispatcherType() != DispatcherType.REQUEST
                        && (state.dispatches().isErrorDispatch(request) || RequestPaths.isView(request)));
    }

    private Decision enforce(HttpServletRequest request, RequestState state, String path, @Nullable Object handler) {
        Supplier<Authentication> caller = Objects.requireNonNullElse(CallerScope.current(), state.caller());
        Decision decision = rules.decide(new ServletInvocation(request, path, caller, handler));
        trial.observe(decision, request, path, caller);
        Requirement requirement = decision.getRequirement().orElse(null);
        if (requirement != null && !Engine.isPermitAll(requirement.getAttributes())) {
            state.caching().keepPrivate();
        }
        pipeline.enforce(decision);
        state.admitted().add(request.getMethod(), path, decision);
        return decision;
    }
}
