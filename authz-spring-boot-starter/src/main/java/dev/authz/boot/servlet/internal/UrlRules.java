package dev.authz.boot.servlet.internal;

import dev.authz.boot.internal.StartupStep;
import dev.authz.boot.internal.rules.LoadedRules;
import dev.authz.boot.internal.rules.RuleLoader;
import dev.authz.boot.internal.settings.Settings;
import dev.authz.boot.servlet.FilterInvocation;
import dev.authz.core.analysis.Finding;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.internal.Engine;
import dev.authz.core.internal.Faults;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.SecurityMetadataSource;
import dev.authz.core.vote.internal.NoRule;
import dev.authz.core.web.Rule;
import dev.authz.core.web.internal.CompiledRule;
import dev.authz.core.web.internal.RuleDraft;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The URL rules in force, or the application's own metadata source in their place. */
public final class UrlRules implements StartupStep {
    private static final Log log = LogFactory.getLog(UrlRules.class);

    private final Settings settings;
    private final Engine engine;
    private final RuleLoader loader;
    private final @Nullable SecurityMetadataSource<FilterInvocation> replacement;
    private final Function<FilterInvocation, Requirement> finder = this::find;
    private final boolean hasSources;
    private volatile List<CompiledRule> configured = List.of();
    private volatile @Nullable LoadedRules loaded;

    @SuppressWarnings("unchecked") // A source for another kind of invocation throws, and so denies.
    UrlRules(
            Settings settings,
            Engine engine,
            RuleLoader loader,
            @Nullable SecurityMetadataSource<?> replacement,
            boolean hasSources) {
        this.hasSources = hasSources;
        this.settings = settings;
        this.engine = engine;
        this.loader = loader;
        this.replacement = (SecurityMetadataSource<FilterInvocation>) replacement;
    }

    @Override
    public void check(Faults faults) {
        List<RuleDraft> drafts = settings.rules();
        if (!areInForce() && (hasSources || !drafts.isEmpty())) {
            log.warn("The rules "
                    + (drafts.isEmpty()
                            ? "of the rule source"
                            : "at " + drafts.get(0).place()) + " are not enforced, because "
                    + (replacement != null
                            ? "a SecurityMetadataSource bean replaces them."
                            : "authz.web.enabled is false."));
        } else if (areInForce() && !hasSources && drafts.isEmpty() && faults.count() == 0) {
            log.warn("There are no authz.rules, so every request needs a signed-in caller.");
            drafts = RuleDraft.of("default", List.of(Rule.path("/**").access("authenticated")));
        }
        configured = loader.compile(List.of(), drafts, engine.surroundings().beans(), faults);
        if (!awaitsSources()) {
            swap(loader.load(areInForce() ? configured : List.of(), null, areInForce(), faults));
        }
    }

    @Override
    public void passed() {
        report(List.of());
    }

    /** Whether the rules are complete only with those from sources. */
    public boolean awaitsSources() {
        return hasSources && areInForce();
    }

    /** Checks and compiles the configured rules followed by these, and leaves the ones in force alone. */
    public LoadedRules prepare(List<RuleDraft> live, Beans beans, String version, Faults faults) {
        return loader.load(loader.compile(configured, live, beans, faults), version, true, faults);
    }

    /** Puts rules in force. A decision reads them once, so it sees one version and takes no lock. */
    public void swap(LoadedRules next) {
        loaded = next;
    }

    public void report(List<Finding> known) {
        loader.report(current(), known);
    }

    /** Whether the listed rules are what decides requests. */
    public boolean areInForce() {
        return replacement == null && settings.web().enabled();
    }

    public LoadedRules current() {
        return Objects.requireNonNull(loaded, "The rules are not loaded yet");
    }

    public Decision decide(FilterInvocation invocation) {
        return engine.decide(invocation, finder);
    }

    private Requirement find(FilterInvocation invocation) {
        if (replacement != null) {
            return replacement.find(invocation).orElse(NoRule.INSTANCE);
        }
        return current().rules().find(invocation.getMethod(), invocation.getPath());
    }
}
