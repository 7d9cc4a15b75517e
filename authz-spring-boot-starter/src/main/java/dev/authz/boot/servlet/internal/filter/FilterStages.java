package dev.authz.boot.servlet.internal.filter;

import dev.authz.boot.servlet.internal.cors.PreflightFilter;
import dev.authz.boot.servlet.internal.decision.ExceptionTranslationFilter;
import dev.authz.boot.servlet.internal.decision.FilterSecurityInterceptor;
import dev.authz.boot.servlet.internal.decision.Observer;
import dev.authz.boot.servlet.internal.request.AmbiguousPathFilter;
import dev.authz.boot.servlet.internal.request.CallerFilter;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.LoginHooks;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** The stages of the filter, in the order in which a request meets them. An observer stands in for them all. */
public record FilterStages(
        boolean rulesOn,
        AmbiguousPathFilter ambiguousPaths,
        EarlyFilters early,
        PreflightFilter preflights,
        CallerFilter callers,
        ExceptionTranslationFilter denials,
        LoginHooks login,
        FilterSecurityInterceptor rules,
        @Nullable Observer observer) {
    /** Takes the context of the container, since a separate management port has filter beans of its own. */
    List<FilterStage> all(ApplicationContext container) {
        return observer != null ? List.of(observer) : with(early.unregistered(container));
    }

    /** Inside a chain of Spring Security's, where the front filter has run the early ones. */
    public List<FilterStage> inChain() {
        return with(List.of());
    }

    private List<FilterStage> with(List<FilterStage> earlyStages) {
        List<FilterStage> stages = new ArrayList<>();
        if (rulesOn) {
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
        FilterStage leftovers = denials::answerLeftovers;
        return rulesOn
                ? Stream.of(List.of(ambiguousPaths), early.unregistered(container), List.of(leftovers))
                        .<FilterStage>flatMap(List::stream)
                        .toList()
                : List.of(leftovers);
    }
}
