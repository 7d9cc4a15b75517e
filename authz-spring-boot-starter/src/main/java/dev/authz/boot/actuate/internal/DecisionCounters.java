package dev.authz.boot.actuate.internal;

import dev.authz.core.intercept.internal.DecisionObserver;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Counts decisions by outcome and rule. Never by path or user, of which callers can make up any number. */
final class DecisionCounters implements DecisionObserver, MeterBinder {
    private final Map<String, Counter> granted = new ConcurrentHashMap<>();
    private final Map<String, Counter> denied = new ConcurrentHashMap<>();
    private volatile @Nullable MeterRegistry registry;

    @Override
    public void bindTo(MeterRegistry registry) {
        this.registry = registry;
        granted.clear();
        denied.clear();
    }

    @Override
    public void decided(Decision decision) {
        MeterRegistry meters = registry;
        if (meters != null) {
            String rule = decision.getRequirement().map(Requirement::getName).orElse("none");
            (decision.isGranted() ? granted : denied)
                    .computeIfAbsent(
                            rule,
                            name -> Counter.builder("authz.decisions")
                                    .description("Authorization decisions")
                                    .tags("outcome", decision.isGranted() ? "granted" : "denied", "rule", name)
                                    .register(meters))
                    .increment();
        }
    }
}
