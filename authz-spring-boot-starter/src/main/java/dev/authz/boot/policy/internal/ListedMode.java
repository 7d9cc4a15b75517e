package dev.authz.boot.policy.internal;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.Rule;
import dev.authz.core.web.WebInvocation;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The usual mode: the rules in {@code authz.rules} and in the rule sources decide. */
public record ListedMode(PolicyFactory factory, boolean awaitsSources) implements PolicyMode {
    private static final Log log = LogFactory.getLog(ListedMode.class);
    private static final int MOST_NAMED = 20;

    @Override
    public Basis basis() {
        return Basis.RULE_LIST;
    }

    @Override
    public ReviewedPolicy load(Faults faults) {
        List<RuleDraft> drafts = factory.settings().rules();
        // After a fault the list may be empty only because it could not be read.
        if (drafts.isEmpty() && faults.count() == 0) {
            log.warn("There are no authz.rules, so every request needs a signed-in caller" + adviceOnDefaultRule());
            drafts = RuleDraft.of("default", List.of(Rule.path("/**").access("authenticated")));
        }
        Beans beans = factory.engine().environment().beans();
        return factory.prepare(factory.compile(drafts, faults), List.of(), beans, null, faults);
    }

    /** Beside Spring Security, the advice names the paths that its rules leave open and the default rule closes. */
    private String adviceOnDefaultRule() {
        ApplicationReview review = factory.review();
        ImportedRules imported = review.chainRules().orElse(null);
        if (imported == null) {
            return ". To open a path, list it first: { path: /about, access: permitAll }, and then { path: /**, access: authenticated }. With Spring Security's rules in place, set authz.observe to true instead.";
        }
        Stream<String> endpoints = review.routes().endpoints().stream()
                .filter(route -> !EndpointAnalysis.isErrorPage(route))
                .filter(route -> EndpointAnalysis.isOpenByBridge(route, review.bridge()))
                .map(route -> route.pattern().text());
        List<String> open = Stream.concat(endpoints, imported.openPaths().stream())
                .distinct()
                .toList();
        String named = String.join(", ", open.subList(0, Math.min(open.size(), MOST_NAMED)));
        String more = open.size() > MOST_NAMED ? " and " + (open.size() - MOST_NAMED) + " more." : ".";
        return ", whatever Spring Security's rules say."
                + (open.isEmpty() ? "" : " That closes what they leave open: " + named + more)
                + " To keep its answers as they were, set authz.observe to true. Otherwise write authz.rules.";
    }

    @Override
    public Decision decide(Policy policy, WebInvocation request) {
        return policy.decide(request);
    }

    @Override
    public Optional<String> ownConfiguration() {
        List<RuleDraft> rules = factory.settings().rules();
        if (!rules.isEmpty()) {
            return Optional.of("the rules at " + rules.get(0).place());
        }
        return awaitsSources ? Optional.of("a rule source") : Optional.empty();
    }

    @Override
    public Optional<ImportedRules> toImport() {
        return ownConfiguration().isPresent()
                ? Optional.empty()
                : factory.review().chainRules();
    }
}
