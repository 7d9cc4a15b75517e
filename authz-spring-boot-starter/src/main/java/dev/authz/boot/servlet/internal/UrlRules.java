package dev.authz.boot.servlet.internal;

import dev.authz.boot.internal.StartupStep;
import dev.authz.boot.internal.settings.Settings;
import dev.authz.boot.servlet.FilterInvocation;
import dev.authz.core.internal.Engine;
import dev.authz.core.internal.Faults;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.SecurityMetadataSource;
import dev.authz.core.vote.internal.NoRule;
import dev.authz.core.web.Rule;
import dev.authz.core.web.internal.RuleCompiler;
import dev.authz.core.web.internal.RuleDraft;
import dev.authz.core.web.internal.RuleSet;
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
    private final @Nullable SecurityMetadataSource<FilterInvocation> replacement;
    private final Function<FilterInvocation, Requirement> finder = this::find;
    private volatile @Nullable RuleSet rules;

    @SuppressWarnings("unchecked") // A source for another kind of invocation throws, and so denies.
    UrlRules(Settings settings, Engine engine, @Nullable SecurityMetadataSource<?> replacement) {
        this.settings = settings;
        this.engine = engine;
        this.replacement = (SecurityMetadataSource<FilterInvocation>) replacement;
    }

    @Override
    public void check(Faults faults) {
        List<RuleDraft> drafts = settings.rules();
        if (drafts.isEmpty() && replacement == null && settings.web().enabled()) {
            log.warn("There are no authz.rules, so every request needs a signed-in caller.");
            drafts = RuleDraft.of("default", List.of(Rule.path("/**").access("authenticated")));
        }
        RuleCompiler compiler =
                new RuleCompiler(engine, engine.surroundings(), settings.web().paths(), faults);
        rules = new RuleSet(engine, compiler.compile(List.of(), drafts), null);
    }

    public Decision decide(FilterInvocation invocation) {
        return engine.decide(invocation, finder);
    }

    private Requirement find(FilterInvocation invocation) {
        if (replacement != null) {
            return replacement.find(invocation).orElse(NoRule.INSTANCE);
        }
        return Objects.requireNonNull(rules, "The rules are not loaded yet")
                .find(invocation.getMethod(), invocation.getPath());
    }
}
