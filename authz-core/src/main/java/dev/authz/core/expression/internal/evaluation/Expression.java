package dev.authz.core.expression.internal.evaluation;

import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionUse;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.check.CheckResult;
import dev.authz.core.expression.internal.check.ExpressionCheck;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Vote;
import dev.authz.core.vote.internal.Verdict;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An expression that has passed every check that does not depend on which variables exist. */
public final class Expression {
    public static final Expression PERMIT_ALL = constant(true);
    public static final Expression DENY_ALL = constant(false);

    final String text;
    final Term term;
    final Verdict holds;
    private final Condition tree;
    private final Set<String> variables;
    private final Set<String> beans;
    private final List<String> warnings;
    private final boolean mayKeepValuesOut;

    private Expression(
            String text, Condition tree, ExpressionUse use, ExpressionEnvironment environment, List<String> warnings) {
        this.text = text;
        this.tree = tree;
        this.term = Term.of(tree, use, environment, false);
        this.warnings = warnings;
        this.variables = variablesIn(tree);
        this.beans = tree.find(Operand.Bean.class).map(Operand.Bean::name).collect(Collectors.toUnmodifiableSet());
        this.mayKeepValuesOut = !variables.isEmpty() && !VariableUse.onlyLetsIn(tree);
        this.holds = new Verdict(Vote.GRANT) {
            @Override
            public String reason(List<ConfigAttribute> shown) {
                return Text.clipped(term.text()) + " is true";
            }
        };
    }

    private static Expression constant(boolean value) {
        Condition tree = new Condition.Constant(value);
        ExpressionEnvironment nothing =
                new ExpressionEnvironment(RoleHierarchy.of(), Beans.of(Map.of()), null, null, null);
        return new Expression(tree.text(), tree, ExpressionUse.RULE, nothing, List.of());
    }

    /** Compiles the text, or reports each of its problems and returns null. */
    public static @Nullable Expression compile(
            String text, ExpressionUse use, ExpressionEnvironment environment, Consumer<String> problems) {
        Condition tree;
        try {
            tree = Condition.parse(text);
        } catch (IllegalArgumentException e) {
            problems.accept(String.valueOf(e.getMessage()));
            return null;
        }
        CheckResult check = ExpressionCheck.of(tree, use, environment, Map.of());
        if (!check.problems.isEmpty()) {
            check.problems.forEach(problems);
            return null;
        }
        return new Expression(text.strip(), tree, use, environment, List.copyOf(check.alwaysFailing));
    }

    /** The tree with each constant that can be read by now, such as {@code @roles.ADMIN}, in place of its name. */
    public Condition folded() {
        return Constants.fold(tree, term.environment);
    }

    private static Set<String> variablesIn(Condition tree) {
        return tree.find(Operand.Variable.class).map(Operand.Variable::name).collect(Collectors.toUnmodifiableSet());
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
    public static List<String> checkVariables(String text, Collection<String> declared, String owner) {
        try {
            return checkVariables(variablesIn(Condition.parse(text)), declared, owner);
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
                String others = valid.isEmpty() ? " It declares none." : " It has " + String.join(", ", valid) + ".";
                problems.add("There is no variable #" + name + " in " + owner + "."
                        + (nearest.isEmpty() ? others : nearest));
            }
        }
        return problems;
    }

    /** The authorities that it names with literals. */
    public List<String> authorities() {
        return NamedAuthorities.all(folded(), term.environment.hierarchy());
    }

    /** One spelling for expressions that differ only in how they were typed. */
    public String canonical() {
        return term.text();
    }

    public boolean isPermitAll() {
        return tree instanceof Condition.Constant constant && constant.value();
    }

    public boolean isDenyAll() {
        return tree instanceof Condition.Constant constant && !constant.value();
    }

    /** The value as far as the caller alone settles it. Reads no request and calls no bean. */
    public Truth foresee(Authentication caller) {
        return term.foresee(caller);
    }

    @Override
    public String toString() {
        return text;
    }

    /** Whether it may single out a variable's value to deny it, so that another spelling of that value would pass. */
    public boolean mayKeepValuesOut() {
        return mayKeepValuesOut;
    }

    /** Its string literals. */
    public Stream<String> literals() {
        return Operand.textsAmong(tree.find(Operand.Literal.class).toList()).stream();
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
        return beans;
    }
}
