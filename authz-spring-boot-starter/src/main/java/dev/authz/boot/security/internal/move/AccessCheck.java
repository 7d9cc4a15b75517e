package dev.authz.boot.security.internal.move;

import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.security.internal.Deciders;
import dev.authz.boot.security.internal.Tokens;
import dev.authz.boot.security.internal.move.AccessReader.Untranslatable;
import dev.authz.boot.servlet.internal.decision.ImaginedRequest;
import dev.authz.boot.unpublished.internal.Managers;
import dev.authz.boot.unpublished.internal.RoleHierarchies;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.identity.Authentication;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleEntry;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;

/** Compiles what the import wrote, and holds its tests of the caller against Spring Security's own, on example callers. */
record AccessCheck(PolicyFactory rules, MvcRoutes routes, Engine votes, Tokens tokens) {
    AccessCheck {
        // Without required factors, which hold for every rule and are checked apart.
        votes = new Engine(VotingSettings.DEFAULTS, votes.environment(), List.of(), null, attribute -> false);
    }

    ExpressionEnvironment environment() {
        return votes.environment();
    }

    /** Throws {@link InvalidConfigurationException} if a rule for these patterns cannot have the expression. */
    RuleEntry compile(String access, List<String> patterns) {
        Faults faults = new Faults();
        List<RuleDraft> drafts = List.of(RuleDraft.of("import", patterns, List.of(), access, null));
        Policy policy = rules.alone(votes, drafts, environment().beans(), faults);
        faults.throwIfAny();
        return policy.rules().entries().get(0);
    }

    /** The tree of an expression, or the same exception if no rule can have it. */
    Condition treeOf(String access) {
        Condition tree;
        try {
            tree = Condition.parse(access);
        } catch (IllegalArgumentException e) {
            throw new Untranslatable("a rule cannot have " + access + ". " + e.getMessage());
        }
        compile(access, tree);
        return tree;
    }

    /** Compiles the expression for a pattern that has whichever variables it reads. */
    private RuleEntry compile(String access, Condition tree) {
        String variables = tree.find(Operand.Variable.class)
                .filter(variable -> !variable.isSpelsOwn())
                .map(variable -> "/{" + variable.name() + "}")
                .distinct()
                .collect(Collectors.joining());
        return compile(access, List.of("/x" + variables));
    }

    boolean mayAdmitAnonymous(Condition tree) {
        return votes.foresee(compile(tree.text(), tree), Authentication.anonymous()) != Truth.FALSE;
    }

    /** Throws {@link Untranslatable} if the decider and the expression differ for a caller. The expression reads nothing but the caller. */
    void tryOnExamples(String access, Object decider, List<RoleHierarchy> hierarchies, ChainRules chain) {
        Condition tree = Condition.parse(access);
        RuleEntry ours = compile(access, tree);
        for (Authentication caller : examples(tree, ours, hierarchies, chain)) {
            boolean granted = votes.foresee(ours, caller) == Truth.TRUE;
            boolean expected;
            try {
                expected = Deciders.grants(decider, tokens.tokenOf(caller), requestOf(caller), Map.of());
            } catch (RuntimeException e) {
                throw new Untranslatable(access + " fails in Spring Security: " + e.getMessage());
            }
            if (granted != expected) {
                String verb = granted ? " would grant " : " would deny ";
                String whom =
                        caller.isAnonymous() ? "an anonymous caller" : "a caller who holds " + caller.getAuthorities();
                throw new Untranslatable(access + verb + whom + ", and Spring Security does not");
            }
        }
    }

    boolean resolvesBeans(Managers.WebExpression written) {
        Authentication somebody = Authentication.of("somebody");
        return Deciders.contextFor(written, tokens.tokenOf(somebody), requestOf(somebody), Map.of())
                        .getBeanResolver()
                != null;
    }

    private HttpServletRequest requestOf(Authentication caller) {
        return new ImaginedRequest("GET", "/x", "192.0.2.1", routes)
                .asRequest(caller, environment().hierarchy(), null);
    }

    /** The caller that the chain makes of a request without a sign-in. */
    static Authentication anonymousIn(ChainRules chain) {
        return chain.anonymous()
                .map(filter -> Authentication.anonymous()
                        .withAuthorities(Tokens.namesOf(filter.getAuthorities()))
                        .withPrincipal(filter.getPrincipal()))
                .orElse(Authentication.anonymous());
    }

    /** Callers who hold none, all, all but one, and just one of the authorities that could matter to either library. */
    private List<Authentication> examples(
            Condition tree, RuleEntry ours, List<RoleHierarchy> hierarchies, ChainRules chain) {
        List<String> named = votes.authoritiesIn(ours.getAttributes());
        Set<List<String>> holdings = new LinkedHashSet<>(List.of(List.of(), named));
        for (String name : named) {
            holdings.add(named.stream().filter(other -> !other.equals(name)).toList());
            holdings.add(List.of(name));
            environment().hierarchy().above(name).forEach(higher -> holdings.add(List.of(higher)));
        }
        // Spring Security may have another prefix or hierarchy.
        for (String text : Operand.textsAmong(tree.find(Operand.Literal.class).toList())) {
            holdings.addAll(List.of(List.of(text), List.of("ROLE_" + text)));
        }
        hierarchies.stream()
                .flatMap(each -> RoleHierarchies.higherRolesOf(each).stream())
                .sorted()
                .forEach(higher -> holdings.add(List.of(higher)));

        List<Authentication> callers = new ArrayList<>();
        chain.anonymous().ifPresent(filter -> callers.add(anonymousIn(chain)));
        for (List<String> held : holdings) {
            Authentication caller = Authentication.of("somebody", held);
            callers.addAll(List.of(caller, caller.remembered()));
        }
        return callers;
    }
}
