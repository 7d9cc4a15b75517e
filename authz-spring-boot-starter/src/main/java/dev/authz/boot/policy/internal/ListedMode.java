package dev.authz.boot.policy.internal;

import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.List;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** The usual mode: the rules in {@code authz.rules} and in the rule sources decide. */
public record ListedMode(PolicyFactory factory, boolean awaitsSources) implements PolicyMode {
    private static final Log log = LogFactory.getLog(ListedMode.class);

    @Override
    public Basis basis() {
        return Basis.RULE_LIST;
    }

    @Override
    public boolean enforces() {
        return true;
    }

    @Override
    public ReviewedPolicy load(Faults faults) {
        List<RuleDraft> drafts = factory.settings().rules();
        // After a fault the list may be empty only because it could not be read.
        if (drafts.isEmpty() && faults.count() == 0) {
            log.warn(DefaultRule.warning(factory.review()));
            drafts = DefaultRule.DRAFTS;
        }
        return factory.prepare(
                factory.compile(drafts, faults),
                List.of(),
                factory.engine().environment().beans(),
                null,
                faults);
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
