package dev.authz.boot.servlet.internal.filter;

import dev.authz.boot.policy.internal.ObservedMode;
import dev.authz.boot.policy.internal.PolicyMode;
import dev.authz.boot.servlet.internal.cors.PreflightFilter;
import dev.authz.boot.servlet.internal.decision.ExceptionTranslationFilter;
import dev.authz.boot.servlet.internal.decision.FilterSecurityInterceptor;
import dev.authz.boot.servlet.internal.decision.ObservingFilter;
import dev.authz.boot.servlet.internal.request.AmbiguousPathFilter;
import dev.authz.boot.servlet.internal.request.CallerFilter;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.LoginHooks;
import java.util.ArrayList;
import java.util.List;
import org.springframework.context.ApplicationContext;

/** The stages of the filter, in the order in which a request meets them. While authz only observes, the observer is the only stage. */
public record FilterStages(
        PolicyMode mode,
        AmbiguousPathFilter ambiguousPaths,
        EarlyFilters early,
        PreflightFilter preflights,
        CallerFilter callers,
        ExceptionTranslationFilter denials,
        LoginHooks login,
        FilterSecurityInterceptor rules,
        ObservingFilter observer) {
    /** The stages of the main filter. A separate management port passes its own context, which has filter beans of its own. */
    List<FilterStage> all(ApplicationContext container) {
        return mode instanceof ObservedMode ? List.of(observer) : with(early.unregistered(container));
    }

    /** The stages inside a Spring Security chain. The front filter has run the early filters by then. */
    public List<FilterStage> inChain() {
        return with(List.of());
    }

    private List<FilterStage> with(List<FilterStage> earlyStages) {
        List<FilterStage> stages = new ArrayList<>();
        if (mode.enforces()) {
            stages.add(ambiguousPaths);
            stages.addAll(earlyStages);
            stages.add(preflights);
        }
        stages.add(callers);
        stages.add(denials);
        stages.addAll(login.stages());
        stages.add(rules);
        return stages;
    }

    /**
     * Before Spring Security: refuses an ambiguous path before that reads it, runs the early filters, and answers
     * a denial that was handed over for a request which none of its chains matches.
     */
    List<FilterStage> front(ApplicationContext container) {
        List<FilterStage> stages = new ArrayList<>();
        if (mode.enforces()) {
            stages.add(ambiguousPaths);
            stages.addAll(early.unregistered(container));
        }
        stages.add(denials::answerLeftovers);
        return stages;
    }
}
