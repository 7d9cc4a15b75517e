package dev.authz.boot.policy.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.boot.route.internal.ApplicationRoutes;
import dev.authz.boot.route.internal.ExtraRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.intercept.internal.AfterInvocationManager;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.policy.internal.PolicyLoader;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.ConfigAttribute;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** Checks a policy against what the application serves, both at start-up and when a new version arrives. */
public record ApplicationReview(ApplicationRoutes routes, MethodRequirements secured, ApplicationContext context) {
    private static final Log log = LogFactory.getLog(ApplicationReview.class);
    private static final int MOST_LOGGED = 100;

    Bridge bridge() {
        return context.getBean(Bridge.class);
    }

    /** Empty where Spring Security has no filter chain. */
    Optional<ImportedRules> chainRules() {
        return bridge().hasFilterChain() ? bridge().importedRules() : Optional.empty();
    }

    /**
     * Has the loader make a policy, and adds the findings of this review to it.
     *
     * @param governs whether these rules are what answers requests, so that gaps in them are worth a warning
     * @param amend has the last word on the findings
     */
    ReviewedPolicy load(
            PolicyLoader loader,
            List<CompiledRule> rules,
            @Nullable String version,
            boolean governs,
            Faults faults,
            UnaryOperator<List<Finding>> amend) {
        List<CoveredRoute> covered = new ArrayList<>();
        Policy policy = loader.load(rules, version, alone -> amend.apply(review(alone, governs, covered)), faults);
        return new ReviewedPolicy(policy, covered, routes);
    }

    private List<Finding> review(Policy policy, boolean governs, List<CoveredRoute> covered) {
        List<Finding> findings = new ArrayList<>(policy.findings());
        List<ExtraRoutes> extras =
                context.getBeanProvider(ExtraRoutes.class).stream().toList();
        List<Route> served = new ArrayList<>(routes.endpoints());
        extras.forEach(extra -> served.addAll(extra.endpoints()));
        EndpointAnalysis analysis = new EndpointAnalysis(policy, routes, findings);
        covered.addAll(analysis.cover(served, secured));
        if (governs) {
            List<String> openPaths =
                    extras.stream().flatMap(extra -> extra.openPaths().stream()).toList();
            Bridge bridge = bridge();
            covered.forEach(endpoint -> analysis.warnIfWithoutRule(endpoint, openPaths, bridge));
            if (!context.getBean(Settings.class).web().observeOncePerRequest()) {
                served.forEach(analysis::warnOfClosedForward);
            }
            covered.forEach(analysis::warnOfUnknownSpellings);
            if (routes.areComplete()) {
                findings.addAll(new UnusedRules(policy.rules(), routes, served, extras).find(findings));
            }
        }
        findings.addAll(vetoesThatComeTooLate(policy.rules()));
        context.getBeanProvider(PolicyCheck.class).forEach(check -> findings.addAll(check.check(policy)));
        findings.addAll(secured.findings());
        return findings.stream()
                .distinct()
                .sorted(Comparator.comparing(Finding::severity))
                .toList();
    }

    private List<Finding> vetoesThatComeTooLate(RuleSet rules) {
        AfterInvocationManager providers = context.getBean(AfterInvocationManager.class);
        String message =
                "An AfterInvocationProvider claims this, but sees a request only after its reply has been written. To guard a result, put the attribute in @Secured on the handler.";
        return rules.rules().stream()
                .flatMap(rule -> rule.draft().attributes().stream())
                .filter(attribute -> providers.supports(ConfigAttribute.of(attribute.text())))
                .map(late -> new Finding(Finding.Severity.WARNING, late.place(), "attributes: " + late.text(), message))
                .toList();
    }

    /** Logs one summary line, and the findings that the previous version did not have. */
    void report(ReviewedPolicy reviewed, List<Finding> known) {
        Policy policy = reviewed.policy();
        Engine engine = policy.engine();
        Set<Finding> old = Set.copyOf(known);
        List<Finding> news = policy.findings().stream()
                .filter(finding -> !old.contains(finding))
                .toList();
        if (!news.isEmpty()) {
            long errors = news.stream()
                    .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                    .count();
            long shown = errors + MOST_LOGGED;
            StringJoiner text = new StringJoiner("\n\n  ", "", "\n");
            text.add(Text.count(news.size(), "warning") + " about the authz rules:");
            news.stream().limit(shown).forEach(finding -> text.add(finding.toString()));
            if (news.size() > shown) {
                text.add("The actuator endpoint authz lists the rest.");
            }
            log.warn(text.toString());
        }
        RuleSet rules = policy.rules();
        log.info("authz: " + Text.count(rules.rules().size(), "rule") + " with "
                + Text.count(rules.entries().size(), "pattern")
                + rules.version()
                        .map(version -> ", version " + Text.oneLine(version))
                        .orElse("") + ", "
                + (engine.hasOwnManager() ? "a custom manager" : engine.voting().strategy()) + ", "
                + Text.count(reviewed.endpoints().size(), "endpoint") + ", "
                + Text.count(secured.requirements().size(), "method check") + ", "
                + Text.count(policy.findings().size(), "finding"));
    }
}
