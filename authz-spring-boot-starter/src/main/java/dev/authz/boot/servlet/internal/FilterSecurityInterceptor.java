package dev.authz.boot.servlet.internal;

import dev.authz.boot.internal.settings.Settings;
import dev.authz.core.expression.internal.ExpressionAttribute;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.internal.Pipeline;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Has each dispatch that needs it decided by the URL rules. */
public final class FilterSecurityInterceptor implements Stage {
    private static final Log log = LogFactory.getLog(FilterSecurityInterceptor.class);
    private static final String SPARED = FilterSecurityInterceptor.class.getName();

    private final Settings.Web settings;
    private final Pipeline pipeline;
    private final UrlRules rules;
    private final RequestPaths paths;
    private final AtomicBoolean warnedOfBypass = new AtomicBoolean();

    FilterSecurityInterceptor(Settings.Web settings, Pipeline pipeline, UrlRules rules, RequestPaths paths) {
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
        if (isExempt(request)) {
            next.proceed(request, response);
            return;
        }
        Exchange exchange = Exchange.of(request);
        String path = paths.dispatched(request);
        boolean settled = switch (request.getDispatcherType()) {
            case FORWARD, INCLUDE ->
                (settings.observeOncePerRequest() && exchange.wasSeenOnArrival())
                        || path.equals(request.getAttribute(SPARED));
            case ASYNC -> exchange.isAdmitted(null, path);
            default -> exchange.isAdmitted(request.getMethod(), path);
        };
        if (settled) {
            exchange.admit(request.getMethod(), path);
            next.proceed(request, response);
            return;
        }
        Decision decision = enforce(request, exchange, path);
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
     * rewritten the path or method, and a resource handler serves /file for /file/.
     */
    void confirm(HttpServletRequest request, boolean servesFile) {
        Exchange exchange = Exchange.find(request);
        if (exchange == null && settings.enabled() && !warnedOfBypass.getAndSet(true)) {
            log.warn(
                    "A request reached Spring MVC without passing the authz filter, so no URL rule was applied. In a test, use @AutoConfigureMockMvc, or give the MockMvc builder the filter of the bean authzFilter.");
        }
        if (exchange == null || isExempt(request)) {
            return;
        }
        String path = paths.mapped(request);
        if (!exchange.isAdmitted(
                request.getDispatcherType() == DispatcherType.ASYNC ? null : request.getMethod(), path)) {
            enforce(request, exchange, path);
        }
        if (servesFile && path.length() > 1 && path.endsWith("/")) {
            enforce(request, exchange, path.substring(0, path.length() - 1));
        }
    }

    private boolean isExempt(HttpServletRequest request) {
        return !settings.enabled() || Exchange.of(request).isErrorDispatch(request) || RequestPaths.isView(request);
    }

    private Decision enforce(HttpServletRequest request, Exchange exchange, String path) {
        Decision decision = rules.decide(
                new ServletInvocation(request, path, Objects.requireNonNullElse(CallerScope.current(), exchange)));
        if (decision.getRequirement()
                .filter(rule -> !ExpressionAttribute.isPermitAll(rule.getAttributes()))
                .isPresent()) {
            exchange.keepPrivate();
        }
        pipeline.enforce(decision);
        exchange.admit(request.getMethod(), path);
        return decision;
    }
}
