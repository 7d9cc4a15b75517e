package dev.authz.boot.policy.internal;

import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.policy.internal.PolicyLoader;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Makes policies for this application. It puts none of them in force. */
public record PolicyFactory(Settings settings, Engine engine, ApplicationReview review) {
    private static final Log log = LogFactory.getLog(PolicyFactory.class);

    /** Compiles rules of the settings, which may call any bean. */
    public List<CompiledRule> compile(List<RuleDraft> drafts, Faults faults) {
        return list().compile(drafts, faults);
    }

    /**
     * Joins the rules of the settings with those of the sources, and reviews the result against the application.
     *
     * @param beans the only beans that the rules of the sources may call
     */
    public ReviewedPolicy prepare(
            List<CompiledRule> listed,
            List<SourceRules> sources,
            Beans beans,
            @Nullable String version,
            Faults faults) {
        List<CompiledRule> rules = list().join(listed, sources, beans, faults);
        return review.load(list().loader(), rules, version, true, faults, UnaryOperator.identity());
    }

    /** An empty policy, for a mode that ignores the listed rules. They are still checked, and a warning gives the reason. */
    ReviewedPolicy withoutRules(String reason, boolean hasSources, Faults faults) {
        List<RuleDraft> ignored = settings.rules();
        if (hasSources || !ignored.isEmpty()) {
            String place = ignored.isEmpty()
                    ? "of the rule source"
                    : "at " + ignored.get(0).place();
            log.warn("The rules " + place + " are not enforced, because " + reason + ".");
        }
        compile(ignored, faults);
        return review.load(list().loader(), List.of(), null, false, faults, UnaryOperator.identity());
    }

    /** The same rules under another engine, to compare the two. */
    public Policy under(Engine other, Policy policy) {
        List<RuleDraft> drafts =
                policy.rules().rules().stream().map(CompiledRule::draft).toList();
        return alone(other, drafts, other.environment().beans(), new Faults());
    }

    /** A policy that is not reviewed against the application, so its findings are only those of the rules themselves. */
    public Policy alone(Engine deciding, List<RuleDraft> drafts, Beans beans, Faults faults) {
        PolicyLoader loader = loader(deciding, false);
        return loader.load(loader.compile(List.of(), drafts, beans, faults), null, Policy::findings, faults);
    }

    private RuleListCompiler list() {
        return new RuleListCompiler(loader(engine, settings.lintFails()), review.context());
    }

    /** The loader is made on demand, since the beans behind the routes may be created after this one. */
    private PolicyLoader loader(Engine deciding, boolean lintFails) {
        return new PolicyLoader(
                deciding, settings.web().paths(), lintFails, review.routes().ignoresTrailingSlash());
    }
}
