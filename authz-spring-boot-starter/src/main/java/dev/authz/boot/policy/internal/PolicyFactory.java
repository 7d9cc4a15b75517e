package dev.authz.boot.policy.internal;

import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.policy.internal.PolicyLoader;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.Shorthand;
import dev.authz.core.text.internal.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Makes policies for this application. It puts none of them in force. */
public record PolicyFactory(Settings settings, Engine engine, ApplicationReview review) {
    private static final Log log = LogFactory.getLog(PolicyFactory.class);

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
        List<CompiledRule> rules = join(listed, sources, beans, faults);
        return review.load(loader(), rules, version, true, faults, UnaryOperator.identity());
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
        return review.load(loader(), List.of(), null, false, faults, UnaryOperator.identity());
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

    private PolicyLoader loader() {
        return loader(engine, settings.lintFails());
    }

    /** The loader is made on demand, since the beans behind the routes may be created after this one. */
    private PolicyLoader loader(Engine deciding, boolean lintFails) {
        return new PolicyLoader(
                deciding, settings.web().paths(), lintFails, review.routes().ignoresTrailingSlash());
    }

    /** Compiles rules of the settings, which may call any bean. */
    public List<CompiledRule> compile(List<RuleDraft> written, Faults faults) {
        PolicyLoader loader = loader();
        Beans beans = engine.environment().beans();
        List<RuleDraft> drafts =
                written.stream().map(draft -> expanded(draft, faults)).toList();
        List<CompiledRule> rules = new ArrayList<>();
        // Neighbouring rules that are all on, or all off, are compiled together, so that they share equal expressions.
        for (int from = 0, to = 0; from < drafts.size(); from = to) {
            boolean on = drafts.get(from).off() == null;
            while (to < drafts.size() && (drafts.get(to).off() == null) == on) {
                to++;
            }
            Beans callable =
                    on ? beans : new AbsentBeans(beans, drafts.get(from).place(), new HashSet<>());
            rules = loader.compile(rules, drafts.subList(from, to), callable, faults);
        }
        return rules;
    }

    private RuleDraft expanded(RuleDraft draft, Faults faults) {
        Shorthand written = draft.shorthand();
        if (written == null || draft.included() != null) {
            return draft;
        }
        for (ShorthandKey key : review.context().getBeanProvider(ShorthandKey.class)) {
            if (key.key().equals(written.key())) {
                return draft.expanded(key.expand(written, draft.off() != null, faults));
            }
        }
        String message = "Actuator is not on the class path. Add spring-boot-starter-actuator, or remove the rule.";
        faults.add(written.place(), written.text(), message);
        return draft;
    }

    /** Puts each source at its {@code include}, or else at the end. */
    private List<CompiledRule> join(List<CompiledRule> listed, List<SourceRules> sources, Beans beans, Faults faults) {
        PolicyLoader loader = loader();
        List<SourceRules> left = new ArrayList<>(sources);
        List<CompiledRule> rules = new ArrayList<>();
        for (CompiledRule rule : listed) {
            Located name = rule.draft().included();
            if (name == null) {
                rules.add(rule.numbered(
                        rules.isEmpty() ? 1 : rules.get(rules.size() - 1).number() + 1));
                continue;
            }
            SourceRules source = left.stream()
                    .filter(each -> each.names().contains(name.text()))
                    .findFirst()
                    .orElse(null);
            if (source == null) {
                faults.add(Shorthand.INCLUDE, name, whyMissing(name.text(), sources, beans));
            } else {
                left.remove(source);
                rules = loader.compile(rules, source.drafts(), beans, faults);
            }
        }
        return loader.compile(
                rules, left.stream().flatMap(source -> source.drafts().stream()).toList(), beans, faults);
    }

    private static String whyMissing(String name, List<SourceRules> sources, Beans beans) {
        List<String> names = sources.stream()
                .flatMap(source -> source.names().stream())
                .sorted()
                .toList();
        if (names.contains(name)) {
            return "This source is included already. Remove one of the two entries.";
        }
        if (name.equals("file") || name.equals("jdbc")) {
            return "There is no such source. Set authz.source." + name + ", or remove this entry.";
        }
        String nearest = Spelling.didYouMean(name, names);
        return "There is no RuleSource bean of this name."
                + (nearest.isEmpty() ? " Name such a bean, or file or jdbc." : nearest) + beans.hintForMissing();
    }

    /** A rule that is off may call a bean that is off too, by the same profile or property. */
    private record AbsentBeans(Beans real, String place, Set<String> reported) implements Beans {
        @Override
        public Collection<String> names() {
            return real.names();
        }

        @Override
        public Class<?> typeOf(String name) {
            Class<?> type = real.typeOf(name);
            if (type == null && reported.add(name)) {
                log.warn("A rule that is off, at or after " + place + ", calls a bean that must exist once it is on. "
                        + real.whyMissing(name));
            }
            return Objects.requireNonNullElse(type, Object.class);
        }

        @Override
        public Object get(String name) {
            return real.get(name);
        }

        @Override
        public List<String> applicationPackages() {
            return real.applicationPackages();
        }
    }
}
