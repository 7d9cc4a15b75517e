package dev.authz.boot.internal.rules;

import dev.authz.boot.internal.routes.Route;
import dev.authz.boot.internal.routes.Routes;
import dev.authz.boot.internal.settings.Settings;
import dev.authz.boot.method.internal.SecuredBeans;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.RuleAnalysis;
import dev.authz.core.analysis.internal.Satisfiability;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.intercept.internal.AfterInvocationManager;
import dev.authz.core.internal.Engine;
import dev.authz.core.internal.Faults;
import dev.authz.core.internal.Text;
import dev.authz.core.method.internal.AnnotationRequirement;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.web.internal.CompiledRule;
import dev.authz.core.web.internal.RuleCompiler;
import dev.authz.core.web.internal.RuleDraft;
import dev.authz.core.web.internal.RuleSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** Puts a list of rules through every check, the same at start-up and for a version that arrives later. */
public final class RuleLoader {
    private static final Log log = LogFactory.getLog(RuleLoader.class);
    private static final int MOST_LOGGED = 100;

    private final Settings settings;
    private final Engine engine;
    private final Routes routes;
    private final SecuredBeans secured;
    private final ApplicationContext context;

    public RuleLoader(
            Settings settings, Engine engine, Routes routes, SecuredBeans secured, ApplicationContext context) {
        this.settings = settings;
        this.engine = engine;
        this.routes = routes;
        this.secured = secured;
        this.context = context;
    }

    public List<CompiledRule> compile(List<CompiledRule> before, List<RuleDraft> drafts, Beans beans, Faults faults) {
        return new RuleCompiler(
                        engine,
                        engine.surroundings().withBeans(beans),
                        settings.web().paths(),
                        faults)
                .compile(before, drafts);
    }

    /** Indexes and analyses rules. Errors go to the faults, unless {@code lint} makes them warnings. */
    public LoadedRules load(List<CompiledRule> compiled, @Nullable String version, boolean inForce, Faults faults) {
        RuleSet rules = new RuleSet(engine, compiled, version);
        List<Finding> findings = new ArrayList<>(inForce ? RuleAnalysis.of(rules, engine) : List.of());
        List<ExtraRoutes> extras =
                context.getBeanProvider(ExtraRoutes.class).stream().toList();
        List<Route> served = Stream.concat(
                        routes.endpoints().stream(), extras.stream().flatMap(extra -> extra.endpoints().stream()))
                .toList();
        EndpointAnalysis endpoints = new EndpointAnalysis(rules, served, findings);
        List<CoveredRoute> covered =
                endpoints.cover(handler -> secured.requirementsOf(handler.getBeanType(), handler.getMethod()));
        if (inForce) {
            List<String> openPaths =
                    extras.stream().flatMap(extra -> extra.openPaths().stream()).toList();
            endpoints.warnOfEndpointsWithoutRule(
                    covered, openPaths, engine.counting().rejectPublicInvocations());
            if (routes.areComplete()) {
                findings.addAll(new UnusedRules(rules, routes, served, extras).find(findings));
            }
        }
        findings.addAll(vetoesThatComeTooLate(rules));
        context.getBeanProvider(RuleCheck.class).forEach(check -> findings.addAll(check.check(rules)));
        secured.requirements().stream()
                .filter(requirement -> Satisfiability.isUnmeetable(requirement, engine))
                .map(requirement -> new Finding(
                        Finding.Severity.WARNING,
                        requirement.getPlace().orElseThrow(),
                        ((AnnotationRequirement) requirement).text(),
                        Satisfiability.MESSAGE))
                .distinct()
                .forEach(findings::add);
        findings.sort(Comparator.comparing(Finding::severity));
        if (settings.lintFails()) {
            faults.addErrors(findings);
        }
        return new LoadedRules(rules, List.copyOf(findings), covered);
    }

    private List<Finding> vetoesThatComeTooLate(RuleSet rules) {
        AfterInvocationManager providers = context.getBean(AfterInvocationManager.class);
        return rules.rules().stream()
                .flatMap(rule -> rule.draft().attributes().stream())
                .filter(attribute -> providers.supports(ConfigAttribute.of(attribute.text())))
                .map(
                        attribute -> new Finding(
                                Finding.Severity.WARNING,
                                attribute.place(),
                                "attributes: " + attribute.text(),
                                "An AfterInvocationProvider claims this, but sees a request only after its reply has been written. To guard a result, put the attribute in @Secured on the handler."))
                .toList();
    }

    /** Logs one summary line, and the findings that the previous version did not have. */
    public void report(LoadedRules loaded, List<Finding> known) {
        Set<Finding> old = Set.copyOf(known);
        List<Finding> news = loaded.findings().stream()
                .filter(finding -> !old.contains(finding))
                .toList();
        if (!news.isEmpty()) {
            long errors = news.stream()
                    .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                    .count();
            long shown = errors + MOST_LOGGED;
            log.warn(Text.count(news.size(), "warning") + " about the authz rules:"
                    + news.stream()
                            .limit(shown)
                            .map(finding -> "\n\n  " + finding)
                            .collect(Collectors.joining())
                    + (news.size() > shown ? "\n\n  The actuator endpoint authz lists the rest." : "") + "\n");
        }
        log.info("authz: " + Text.count(loaded.rules().rules().size(), "rule") + " with "
                + Text.count(loaded.rules().entries().size(), "pattern")
                + loaded.rules()
                        .version()
                        .map(version -> ", version " + Text.oneLine(version))
                        .orElse("") + ", "
                + (engine.hasOwnManager()
                        ? "a custom manager"
                        : engine.counting().strategy()) + ", "
                + Text.count(loaded.endpoints().size(), "endpoint") + ", "
                + Text.count(secured.requirements().size(), "method check") + ", "
                + Text.count(loaded.findings().size(), "finding"));
    }
}
