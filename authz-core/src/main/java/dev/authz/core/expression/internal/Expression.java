package dev.authz.core.expression.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.internal.Spelling;
import dev.authz.core.internal.Text;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Vote;
import dev.authz.core.vote.internal.Verdict;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BooleanLiteral;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.OpAnd;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;

/** An expression that has passed every check that does not depend on which variables exist. */
public final class Expression {
    public static final Expression PERMIT_ALL = new Expression("permitAll", Predicates.Constant.PERMIT_ALL, Set.of());
    public static final Expression DENY_ALL = new Expression("denyAll", Predicates.Constant.DENY_ALL, Set.of());

    final String text;
    final Term term;
    final Verdict holds;
    private final Set<String> variables;

    private Expression(String text, Term term, Set<String> variables) {
        this.text = text;
        this.term = term;
        this.variables = variables;
        this.holds = new Verdict(Vote.GRANT) {
            @Override
            public String reason(List<ConfigAttribute> shown) {
                return Text.clipped(term.text()) + " is true";
            }
        };
    }

    /** Compiles the text, or reports each of its problems and returns null. */
    public static @Nullable Expression compile(
            String text, Site site, Surroundings surroundings, Consumer<String> problems) {
        SpelNode tree;
        try {
            tree = Syntax.parse(text);
        } catch (IllegalArgumentException e) {
            problems.accept(String.valueOf(e.getMessage()));
            return null;
        }
        Resolution resolution = new Resolution(site, surroundings);
        resolution.checkCondition(tree);
        if (!resolution.problems.isEmpty()) {
            resolution.problems.forEach(problems);
            return null;
        }
        return new Expression(text.strip(), lower(tree, site, surroundings), Set.copyOf(resolution.variables));
    }

    private static Term lower(SpelNode node, Site site, Surroundings surroundings) {
        if (node instanceof OpAnd || node instanceof OpOr || node instanceof OperatorNot) {
            List<Term> parts = Syntax.operands(node).stream()
                    .map(part -> lower(part, site, surroundings))
                    .toList();
            return node instanceof OpAnd
                    ? new Logic.And(parts)
                    : node instanceof OpOr ? new Logic.Or(parts) : new Logic.Not(parts.get(0));
        }
        if (node instanceof BooleanLiteral literal) {
            return Boolean.TRUE.equals(literal.getLiteralValue().getValue())
                    ? Predicates.Constant.PERMIT_ALL
                    : Predicates.Constant.DENY_ALL;
        }
        Word word = node instanceof MethodReference call
                ? Word.named(call.getName())
                : node instanceof PropertyOrFieldReference property ? Word.named(property.getName()) : null;
        List<String> literals = Syntax.literals(node);
        Term lowered = word != null && literals.size() == node.getChildCount()
                ? word.lower(literals, surroundings.hierarchy())
                : null;
        if (lowered != null) {
            return lowered;
        }
        Resolution part = new Resolution(site, surroundings);
        part.checkCondition(node);
        return new SpelTerm(node, site, surroundings, List.copyOf(part.authorities));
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
            String text, Surroundings surroundings, Collection<String> declared, String owner) {
        Resolution resolution = new Resolution(Site.RULE, surroundings);
        try {
            resolution.checkCondition(Syntax.parse(text));
        } catch (IllegalArgumentException reportedAlready) {
            return List.of();
        }
        return checkVariables(resolution.variables, declared, owner);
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
        return term == Predicates.Constant.PERMIT_ALL;
    }

    public boolean isDenyAll() {
        return term == Predicates.Constant.DENY_ALL;
    }

    /** The value as far as the caller alone settles it. Reads no request and calls no bean. */
    public Truth foresee(Authentication caller) {
        return term.foresee(caller);
    }

    @Override
    public String toString() {
        return text;
    }
}
