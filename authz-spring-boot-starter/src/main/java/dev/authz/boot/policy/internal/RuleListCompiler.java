package dev.authz.boot.policy.internal;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.expression.internal.Beans;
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
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.context.ApplicationContext;

/** Compiles {@code authz.rules}, and puts the rules of the sources in their places. */
record RuleListCompiler(PolicyLoader loader, ApplicationContext context) {
    private static final Log log = LogFactory.getLog(RuleListCompiler.class);

    /** The rules of the settings may call any bean. */
    List<CompiledRule> compile(List<RuleDraft> written, Faults faults) {
        Beans beans = loader.engine().environment().beans();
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
        for (ShorthandKey key : context.getBeanProvider(ShorthandKey.class)) {
            if (key.key().equals(written.key())) {
                return draft.expanded(key.expand(written, draft.off() != null, faults));
            }
        }
        String message = "Actuator is not on the class path. Add spring-boot-starter-actuator, or remove the rule.";
        faults.add(written.place(), written.text(), message);
        return draft;
    }

    /** Puts each source at its {@code include}, or else at the end. The rules of the sources may call only the given beans. */
    List<CompiledRule> join(List<CompiledRule> configured, List<SourceRules> sources, Beans beans, Faults faults) {
        List<SourceRules> left = new ArrayList<>(sources);
        List<CompiledRule> rules = new ArrayList<>();
        for (CompiledRule rule : configured) {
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
