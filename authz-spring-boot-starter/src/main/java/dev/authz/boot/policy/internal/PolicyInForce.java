package dev.authz.boot.policy.internal;

import dev.authz.boot.engine.internal.StartupStep;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.compare.Comparison;
import dev.authz.core.compare.internal.Comparer;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.policy.internal.PolicyLoader;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.SecurityMetadataSource;
import dev.authz.core.web.Rule;
import dev.authz.core.web.WebInvocation;
import java.util.List;
import java.util.Objects;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The policy in force, or the application's own metadata source in its place. */
public final class PolicyInForce implements StartupStep {
    private static final Log log = LogFactory.getLog(PolicyInForce.class);
    private static final String NOT_LOADED = "The rules are not loaded yet";

    private final Settings settings;
    private final PolicyLoader loader;
    private final ApplicationReview review;
    private final @Nullable SecurityMetadataSource<WebInvocation> replacement;
    private final boolean hasSources;
    private volatile List<CompiledRule> configured = List.of();
    private volatile @Nullable ReviewedPolicy inForce;

    @SuppressWarnings("unchecked") // A source for another kind of invocation throws, and so denies.
    public PolicyInForce(
            Settings settings,
            Engine engine,
            ApplicationReview review,
            @Nullable SecurityMetadataSource<?> replacement,
            boolean hasSources) {
        this.hasSources = hasSources;
        this.settings = settings;
        this.loader = new PolicyLoader(engine, settings.web().paths(), settings.lintFails());
        this.review = review;
        this.replacement = (SecurityMetadataSource<WebInvocation>) replacement;
    }

    @Override
    public void check(Faults faults) {
        List<RuleDraft> drafts = settings.rules();
        if (!listDecides() && (hasSources || !drafts.isEmpty())) {
            log.warn("The rules "
                    + (drafts.isEmpty()
                            ? "of the rule source"
                            : "at " + drafts.get(0).place()) + " are not enforced, because "
                    + (replacement != null
                            ? "a SecurityMetadataSource bean replaces them."
                            : "authz.web.enabled is false."));
        } else if (listDecides() && !hasSources && drafts.isEmpty() && faults.count() == 0) {
            log.warn("There are no authz.rules, so every request needs a signed-in caller.");
            drafts = RuleDraft.of("default", List.of(Rule.path("/**").access("authenticated")));
        }
        configured = compile(drafts, faults);
        if (!awaitsSources()) {
            swap(review.load(loader, listDecides() ? configured : List.of(), null, listDecides(), faults));
        }
    }

    @Override
    public void passed() {
        report(List.of());
    }

    /** Whether the rules are complete only with those from sources. */
    public boolean awaitsSources() {
        return hasSources && listDecides();
    }

    public List<CompiledRule> configured() {
        return configured;
    }

    /** Compiles rules of the settings, which may call any bean. */
    public List<CompiledRule> compile(List<RuleDraft> drafts, Faults faults) {
        return loader.compile(List.of(), drafts, loader.engine().environment().beans(), faults);
    }

    /** Checks and compiles some rules followed by others that may call only these beans, and leaves the policy in force alone. */
    public ReviewedPolicy prepare(
            List<CompiledRule> first, List<RuleDraft> live, Beans beans, String version, Faults faults) {
        return review.load(loader, loader.compile(first, live, beans, faults), version, true, faults);
    }

    /** The same rules as another engine would decide by them, to compare with. */
    public Policy under(Engine engine, Policy policy) {
        PolicyLoader other = new PolicyLoader(engine, loader.paths(), false);
        Faults ignored = new Faults();
        return other.load(
                other.compile(
                        List.of(),
                        policy.rules().rules().stream().map(CompiledRule::draft).toList(),
                        engine.environment().beans(),
                        ignored),
                null,
                Policy::findings,
                ignored);
    }

    public Comparison compare(Policy before, Policy after) {
        return Comparer.compare(
                before,
                after,
                review.context()
                        .getBeanProvider(ForeignRules.class)
                        .getIfAvailable(() -> ForeignRules.NONE)
                        .anonymousAuthorities());
    }

    /** Puts a policy in force. A decision reads it once, so it sees one version and takes no lock. */
    public void swap(ReviewedPolicy next) {
        inForce = next;
    }

    public void report(List<Finding> known) {
        review.report(reviewed(), known);
    }

    /** Whether the listed rules are what decides requests. */
    public boolean listDecides() {
        return replacement == null && settings.web().enabled();
    }

    public boolean isLoaded() {
        return inForce != null;
    }

    public ReviewedPolicy reviewed() {
        return Objects.requireNonNull(inForce, NOT_LOADED);
    }

    public Policy current() {
        return reviewed().policy();
    }

    public Decision decide(WebInvocation request) {
        if (replacement != null) {
            return loader.engine().decideBy(replacement, request);
        }
        if (inForce == null) {
            log.warn("Denying " + Text.clipped(request.describe()) + ". " + NOT_LOADED);
            return Engine.withoutRule(false, request, NOT_LOADED);
        }
        return current().decide(request);
    }
}
