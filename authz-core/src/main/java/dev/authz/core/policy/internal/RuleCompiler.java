package dev.authz.core.policy.internal;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.evaluation.Expression;
import dev.authz.core.expression.internal.evaluation.ExpressionAttribute;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.Shorthand;
import dev.authz.core.text.internal.Limits;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.web.internal.WebBindings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks drafts and compiles the sound ones. Rules that require the same share one compiled requirement. */
public final class RuleCompiler {
    private final Engine engine;
    private final ExpressionEnvironment environment;
    private final PathReader paths;
    private final Faults faults;
    private final Map<String, Expression> expressions = new HashMap<>();
    private final Map<String, Segment> segments = new HashMap<>();
    private final Map<List<Object>, List<ConfigAttribute>> attributeLists = new HashMap<>();

    public RuleCompiler(Engine engine, ExpressionEnvironment environment, PathReader paths, Faults faults) {
        this.engine = engine;
        this.environment = environment;
        this.paths = paths;
        this.faults = faults;
    }

    /** Returns the rules before, followed by those of the drafts that have no fault. */
    public List<CompiledRule> compile(List<CompiledRule> before, List<RuleDraft> drafts) {
        List<CompiledRule> rules = new ArrayList<>(before);
        long patterns =
                before.stream().mapToLong(rule -> rule.patterns().size()).sum();
        for (RuleDraft draft : drafts) {
            patterns += draft.paths().size();
            if (patterns > Limits.PATTERNS) {
                faults.add(draft.place(), "rules", Limits.tooManyPatterns());
                return rules;
            }
        }
        int number = before.isEmpty() ? 0 : before.get(before.size() - 1).number();
        for (RuleDraft draft : drafts) {
            if (faults.isFull()) {
                break;
            }
            CompiledRule rule = compile(++number, draft);
            if (rule != null) {
                rules.add(rule);
            }
        }
        return rules;
    }

    private @Nullable CompiledRule compile(int number, RuleDraft draft) {
        Faults own = new Faults();
        if (draft.included() != null) {
            return new CompiledRule(number, draft, List.of(), 0, null, List.of());
        }
        if (!draft.incomplete() && draft.paths().isEmpty() && draft.shorthand() == null) {
            own.add(draft.place(), "rule " + number, "The rule has no path. Add one, such as \"path: /admin/**\".");
        }
        if (!draft.incomplete() && draft.access() == null && draft.attributes().isEmpty()) {
            String remedy = "Add \"access\", such as \"access: authenticated\", or \"attributes\".";
            own.add(draft.place(), "rule " + number, "The rule requires nothing. " + remedy);
        }
        List<UrlPattern> patterns = patterns(draft, own);
        draft.methods().stream().takeWhile(unused -> !own.isFull()).forEach(method -> checkMethod(method, own));
        Expression expression = draft.access() == null ? null : expression(draft.access(), patterns, own);
        for (Located attribute : draft.attributes()) {
            if (own.isFull()) {
                break;
            }
            engine.whyUnsupported(attribute.text()).ifPresent(why -> own.add("attributes", attribute, why));
        }
        faults.addAll(own.list());
        if (own.count() > 0 || draft.incomplete()) {
            return null;
        }
        int methods = HttpMethods.governedBy(Located.texts(draft.methods()));
        List<ConfigAttribute> attributes = attributes(expression, Located.texts(draft.attributes()));
        return new CompiledRule(number, draft, patterns, methods, expression, attributes);
    }

    private List<UrlPattern> patterns(RuleDraft draft, Faults own) {
        if (draft.shorthand() != null) {
            return draft.shorthand().parts().stream()
                    .map(Shorthand.Part::pattern)
                    .toList();
        }
        List<UrlPattern> patterns = new ArrayList<>();
        for (Located path : draft.paths()) {
            if (own.isFull()) {
                break;
            }
            try {
                patterns.add(PatternParser.parse(path.text(), paths, segments));
            } catch (IllegalArgumentException e) {
                own.add("path", path, String.valueOf(e.getMessage()));
            }
        }
        return List.copyOf(patterns);
    }

    private static void checkMethod(Located method, Faults own) {
        if (HttpMethods.bit(method.text()) == HttpMethods.OTHER) {
            String nearest = Spelling.didYouMean(method.text(), HttpMethods.NAMES);
            String remedy = nearest.isEmpty()
                    ? " Name one such as GET or POST, or leave \"method\" out to govern all."
                    : nearest;
            own.add("method", method, "There is no HTTP method " + Text.clipped(method.text()) + "." + remedy);
        }
    }

    private @Nullable Expression expression(Located access, List<UrlPattern> patterns, Faults own) {
        Consumer<String> report = problem -> own.add("access", access, problem);
        Expression expression = expressions.computeIfAbsent(
                access.text(), text -> Expression.compile(text, ExpressionUse.RULE, environment, report));
        if (expression != null && !expression.variables().isEmpty()) {
            patterns.stream()
                    .takeWhile(unused -> !own.isFull())
                    .forEach(pattern -> expression
                            .checkVariables(pattern.variables(), pattern.text())
                            .forEach(report));
        }
        if (expression == null && !patterns.isEmpty()) {
            UrlPattern first = patterns.get(0);
            Expression.checkVariables(access.text(), first.variables(), first.text())
                    .forEach(report);
        }
        return expression;
    }

    private List<ConfigAttribute> attributes(@Nullable Expression expression, List<String> plain) {
        return attributeLists.computeIfAbsent(List.of(expression == null ? "" : expression, plain), unused -> {
            List<ConfigAttribute> attributes = new ArrayList<>();
            if (expression != null) {
                attributes.add(new ExpressionAttribute(expression, new WebBindings(null)));
            }
            plain.forEach(text -> attributes.add(ConfigAttribute.of(text)));
            engine.noteAuthorities(attributes);
            return List.copyOf(attributes);
        });
    }
}
