package dev.authz.boot.security.internal.move;

import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.security.internal.Tokens;
import dev.authz.boot.servlet.internal.decision.ImaginedRequest;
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
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleEntry;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;

/** Compiles what the import wrote, and holds its tests of the caller against Spring Security's own, on example callers. */
final class AccessCheck {
    private final PolicyFactory rules;
    private final MvcRoutes routes;
    private final Engine votes;
    private final Tokens tokens;

    AccessCheck(PolicyFactory rules, MvcRoutes routes, Engine engine, Tokens tokens) {
        this.rules = rules;
        this.routes = routes;
        // Without required factors, which hold for every rule and are checked apart.
        this.votes = new Engine(VotingSettings.DEFAULTS, engine.environment(), List.of(), null, attribute -> false);
        this.tokens = tokens;
    }

    ExpressionEnvironment environment() {
        return votes.environment();
    }

    /** Throws {@link InvalidConfigurationException} if a rule for these patterns cannot have the expression. */
    RuleEntry compile(String access, List<String> patterns) {
        Faults faults = new Faults();
        List<RuleEntry> entries = rules.alone(
                        votes,
                        List.of(RuleDraft.of("import", patterns, List.of(), access, null)),
                        environment().beans(),
                        faults)
                .rules()
                .entries();
        faults.throwIfAny();
        return entries.get(0);
    }

    /** The tree of an expression, or the same exception if no rule can have it. */
    Condition treeOf(String access) {
        Condition tree;
        try {
            tree = Condition.parse(access);
        } catch (IllegalArgumentException e) {
            throw new AccessReader.Untranslatable("a rule cannot have " + access + ". " + e.getMessage());
        }
        compile(access, tree);
        return tree;
    }

    /** Compiles it for a pattern that has whichever variables it reads. */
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

    /** Names a caller for whom the decider and the expression differ. The expression reads nothing but the caller. */
    Optional<String> difference(String access, Object decider, List<RoleHierarchy> theirs, ChainRules chain) {
        Condition tree = Condition.parse(access);
        RuleEntry ours = compile(access, tree);
        for (Authentication caller : examples(tree, ours, theirs, chain)) {
            boolean granted = votes.foresee(ours, caller) == Truth.TRUE;
            try {
                if (granted != Deciders.grants(decider, tokens.tokenOf(caller), requestOf(caller), Map.of())) {
                    return Optional.of(access + " would " + (granted ? "grant" : "deny") + " "
                            + (caller.isAnonymous()
                                    ? "an anonymous caller"
                                    : "a caller who holds " + caller.getAuthorities())
                            + ", and Spring Security does not");
                }
            } catch (RuntimeException e) {
                return Optional.of(access + " fails in Spring Security: " + e.getMessage());
            }
        }
        return Optional.empty();
    }

    HttpServletRequest requestOf(Authentication caller) {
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
            Condition tree, RuleEntry ours, List<RoleHierarchy> theirs, ChainRules chain) {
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
        theirs.stream()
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
