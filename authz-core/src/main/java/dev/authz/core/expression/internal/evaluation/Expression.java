package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.Reading;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.check.CheckResult;
import dev.authz.core.expression.internal.check.ExpressionCheck;
import dev.authz.core.expression.internal.syntax.SpelSyntax;
import dev.authz.core.identity.Authentication;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Vote;
import dev.authz.core.vote.internal.Verdict;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.util.function.SingletonSupplier;

/** An expression that has passed every check that does not depend on which variables exist. */
public final class Expression {
    public static final Expression PERMIT_ALL =
            new Expression("permitAll", BuiltInTerms.Constant.PERMIT_ALL, Set.of(), List.of());
    public static final Expression DENY_ALL =
            new Expression("denyAll", BuiltInTerms.Constant.DENY_ALL, Set.of(), List.of());

    final String text;
    final Term term;
    final Verdict holds;
    private final Set<String> variables;
    private final List<String> warnings;
    private final Supplier<Boolean> keepsOut;
    private final Supplier<Set<String>> beans;

    private Expression(String text, Term term, Set<String> variables, List<String> warnings) {
        this.warnings = warnings;
        this.text = text;
        this.term = term;
        this.variables = variables;
        this.keepsOut =
                SingletonSupplier.of(() -> !variables.isEmpty() && !VariableUse.onlyLetsIn(SpelSyntax.parse(text)));
        this.beans = SingletonSupplier.of(() -> SpelSyntax.descend(SpelSyntax.parse(text))
                .filter(BeanReference.class::isInstance)
                .map(node -> node.toStringAST().replaceAll("[@']", ""))
                .collect(Collectors.toSet()));
        this.holds = new Verdict(Vote.GRANT) {
            @Override
            public String reason(List<ConfigAttribute> shown) {
                return Text.clipped(term.text()) + " is true";
            }
        };
    }

    /** Compiles the text, or reports each of its problems and returns null. */
    public static @Nullable Expression compile(
            String text, ExpressionUse use, ExpressionEnvironment environment, Consumer<String> problems) {
        SpelNode tree;
        try {
            tree = SpelSyntax.parse(text);
        } catch (IllegalArgumentException e) {
            problems.accept(String.valueOf(e.getMessage()));
            return null;
        }
        CheckResult check = ExpressionCheck.of(tree, use, environment);
        if (!check.problems.isEmpty()) {
            check.problems.forEach(problems);
            return null;
        }
        return new Expression(
                text.strip(),
                Lowering.lower(tree, use, environment, false),
                Set.copyOf(check.variables),
                List.copyOf(check.alwaysFailing));
    }

    /** The names used after {@code #}, which may include SpEL's own {@code root} and {@code this}. */
    public Set<String> variables() {
        return variables;
    }

    /** Says what is wrong if the expression is used where just these variables exist. */
    public List<String> checkVariables(Collection<String> declared, String owner) {
        return checkVariables(variables, declared, owner);
    }

    /** The same for text that did not compile, so that its other faults do not hide these. */
    public static List<String> checkVariables(
            String text, ExpressionEnvironment environment, Collection<String> declared, String owner) {
        try {
            CheckResult check = ExpressionCheck.of(SpelSyntax.parse(text), ExpressionUse.RULE, environment);
            return checkVariables(check.variables, declared, owner);
        } catch (IllegalArgumentException reportedAlready) {
            return List.of();
        }
    }

    private static List<String> checkVariables(Set<String> variables, Collection<String> declared, String owner) {
        List<String> problems = new ArrayList<>();
        for (String name : new TreeSet<>(variables)) {
            boolean reserved = name.equals("root") || name.equals("this");
            if (reserved && declared.contains(name)) {
                problems.add("#" + name + " has a meaning of its own in SpEL. Give the variable of " + owner
                        + " another name.");
            } else if (!reserved && !declared.contains(name)) {
                List<String> valid =
                        declared.stream().map(variable -> "#" + variable).toList();
                String nearest = Spelling.didYouMean("#" + name, valid);
                problems.add("There is no variable #" + name + " in " + owner + "."
                        + (!nearest.isEmpty()
                                ? nearest
                                : valid.isEmpty()
                                        ? " It declares none."
                                        : " It has " + String.join(", ", valid) + "."));
            }
        }
        return problems;
    }

    /** The authorities that it names with literals. */
    public List<String> authorities() {
        return term.authorities();
    }

    /** One spelling for expressions that differ only in how they were typed. */
    public String canonical() {
        return term.text();
    }

    public boolean isPermitAll() {
        return term == BuiltInTerms.Constant.PERMIT_ALL;
    }

    public boolean isDenyAll() {
        return term == BuiltInTerms.Constant.DENY_ALL;
    }

    /** The value as far as the caller alone settles it. Reads no request and calls no bean. */
    public Truth foresee(Authentication caller) {
        return term.foresee(caller);
    }

    public <T> T read(Reading<T> reading) {
        return term.read(reading);
    }

    @Override
    public String toString() {
        return text;
    }

    /** Whether it may single out a variable's value to deny it, so that another spelling of that value would pass. */
    public boolean mayKeepValuesOut() {
        return keepsOut.get();
    }

    /** Its string literals. */
    public Stream<String> literals() {
        return SpelSyntax.descend(SpelSyntax.parse(text)).flatMap(node -> SpelSyntax.literals(node).stream());
    }

    public List<String> warnings() {
        return warnings;
    }

    /** The authorities that it asks for, and not those that it rules out. */
    public List<String> wanted() {
        return term.wanted(List.of());
    }

    /** The names of the beans that it calls. */
    public Set<String> beans() {
        return beans.get();
    }
}
