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
import dev.authz.core.web.WebInvocation;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The policy in force, or the application's own metadata source in its place. */
public final class PolicyInForce implements StartupStep {
    private static final Log log = LogFactory.getLog(PolicyInForce.class);
    private static final String NOT_LOADED = "The rules are not loaded yet";

    private final Settings settings;
    private final Engine engine;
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
        this.engine = engine;
        this.review = review;
        this.replacement = (SecurityMetadataSource<WebInvocation>) replacement;
    }

    /** Made when it is needed, since Spring MVC's beans may come after this one. */
    private PolicyLoader loader(Engine deciding, boolean lintFails) {
        return new PolicyLoader(
                deciding, settings.web().paths(), lintFails, review.routes().ignoresTrailingSlash());
    }

    private RuleList list() {
        return new RuleList(loader(engine, settings.lintFails()), review.context());
    }

    @Override
    public void check(Faults faults) {
        List<RuleDraft> drafts = settings.rules();
        if (settings.observing()) {
            swap(observing().load(engine, ownRules(), faults));
            return;
        }
        if (!listDecides() && (hasSources || !drafts.isEmpty())) {
            log.warn("The rules "
                    + (drafts.isEmpty()
                            ? "of the rule source"
                            : "at " + drafts.get(0).place()) + " are not enforced, because "
                    + (replacement != null
                            ? "a SecurityMetadataSource bean replaces them."
                            : "authz.web.enabled is false."));
        } else if (listDecides() && !hasSources && drafts.isEmpty() && faults.count() == 0) {
            log.warn(DefaultRule.warning(review));
            drafts = DefaultRule.DRAFTS;
        }
        configured = compile(drafts, faults);
        if (!awaitsSources()) {
            swap(
                    listDecides()
                            ? prepare(
                                    configured, List.of(), engine.environment().beans(), null, faults)
                            : review.load(list().loader(), List.of(), null, false, faults, UnaryOperator.identity()));
        }
    }

    private Observing observing() {
        return new Observing(settings, review);
    }

    /** Words for what the application has told authz about URLs, or null. */
    private @Nullable String ownRules() {
        if (!listDecides()) {
            return replacement != null ? "a SecurityMetadataSource bean" : "authz.web.enabled: false";
        }
        return !settings.rules().isEmpty()
                ? "the rules at " + settings.rules().get(0).place()
                : hasSources ? "a rule source" : null;
    }

    @Override
    public void passed() {
        report(List.of());
        if (isObserving()) {
            observing().nameNextStep();
        }
    }

    /** Whether the policy only describes Spring Security's rules. */
    public boolean isObserving() {
        return settings.observing();
    }

    /** Spring Security's rules, as long as there are none of ours. Once they have moved, an import would open everything. */
    public Optional<ObservedRules> toImport() {
        return Optional.ofNullable(
                ownRules() == null && review.context().containsBean("springSecurityFilterChain")
                        ? observing().theirs()
                        : null);
    }

    /** Whether the rules are complete only with those from sources. */
    public boolean awaitsSources() {
        return hasSources && listDecides() && !isObserving();
    }

    public List<CompiledRule> configured() {
        return configured;
    }

    /** Compiles rules of the settings, which may call any bean. */
    public List<CompiledRule> compile(List<RuleDraft> drafts, Faults faults) {
        return list().compile(drafts, faults);
    }

    /** Checks rules of the settings together with those of sources, which may call only these beans. The policy in force stays. */
    public ReviewedPolicy prepare(
            List<CompiledRule> listed,
            List<SourceRules> sources,
            Beans beans,
            @Nullable String version,
            Faults faults) {
        RuleList list = list();
        return review.load(
                list.loader(),
                list.join(listed, sources, beans, faults),
                version,
                true,
                faults,
                UnaryOperator.identity());
    }

    /** The same rules as another engine would decide by them, to compare with. */
    public Policy under(Engine other, Policy policy) {
        return alone(
                other,
                policy.rules().rules().stream().map(CompiledRule::draft).toList(),
                other.environment().beans(),
                new Faults());
    }

    /** A policy that is held against nothing but itself. */
    public Policy alone(Engine deciding, List<RuleDraft> drafts, Beans beans, Faults faults) {
        PolicyLoader loader = loader(deciding, false);
        return loader.load(loader.compile(List.of(), drafts, beans, faults), null, Policy::findings, faults);
    }

    public Comparison compare(Policy before, Policy after) {
        Comparison found = Comparer.compare(before, after, review.foreign().anonymousAuthorities());
        return !isObserving()
                ? found
                : new Comparison(
                        found.verdict(),
                        found.changes(),
                        Stream.concat(
                                        found.doubts().stream(),
                                        toImport().stream().flatMap(theirs -> theirs.differences().stream()))
                                .toList());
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

        if (inForce == null) {
            log.warn("Denying " + Text.clipped(request.describe()) + ". " + NOT_LOADED);
            return Engine.withoutRule(false, request, NOT_LOADED);
        }
        if (isObserving()) {
            return observing().decide(current(), request);
        }
        return replacement == null
                ? current().decide(request)
                : current().decide(request, Engine.requirementsFrom(replacement));
    }
}
