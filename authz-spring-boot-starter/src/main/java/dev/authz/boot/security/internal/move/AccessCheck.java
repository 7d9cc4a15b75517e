package dev.authz.boot.security.internal.move;

import dev.authz.boot.policy.internal.PolicyFactory;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.security.internal.TheirBeans;
import dev.authz.boot.security.internal.TheirHierarchy;
import dev.authz.boot.security.internal.Tokens;
import dev.authz.boot.servlet.internal.decision.ImaginedRequest;
import dev.authz.boot.servlet.internal.decision.ServletInvocation;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Rehearsal;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.RuleDraft;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.EvaluationContext;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.userdetails.User;

/** Holds an expression of ours against a decider of Spring Security's, on example callers and requests. */
final class AccessCheck {
    private static final String NAME = "somebody";
    private static final int MOST_COMBINED = 5;

    private static final Pattern VARIABLE = Pattern.compile("#(?!root\\b|this\\b)(\\w+)");
    private static final Pattern ADDRESS = Pattern.compile("([0-9.]+\\.|[0-9a-fA-F:]*:)([0-9a-fA-F]*)(/\\d+)?");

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

    RoleHierarchy hierarchy() {
        return votes.environment().hierarchy();
    }

    /** Throws {@link InvalidConfigurationException} if a rule for these patterns cannot have the expression. */
    Policy compile(String access, List<String> patterns) {
        Faults faults = new Faults();
        Policy policy = rules.alone(
                votes,
                List.of(RuleDraft.of("import", patterns, List.of(), access, null)),
                votes.environment().beans(),
                faults);
        faults.throwIfAny();
        return policy;
    }

    private static List<String> variablesIn(String access) {
        return VARIABLE.matcher(Literals.emptied(access))
                .results()
                .map(found -> found.group(1))
                .distinct()
                .toList();
    }

    private Policy compile(String access) {
        return compile(
                access,
                List.of("/x"
                        + variablesIn(access).stream()
                                .map(name -> "/{" + name + "}")
                                .collect(Collectors.joining())));
    }

    boolean mayAdmitAnonymous(String access) {
        return votes.foresee(compile(access).rules().entries().get(0), Authentication.anonymous()) != Truth.FALSE;
    }

    /** An example on which the two differ, in words. Neither may call a bean. */
    Optional<String> difference(String access, Object decider, ChainRules chain) {
        List<String> variables = variablesIn(access);
        Policy ours = compile(access);
        boolean answered = false;
        for (String value : valuesFor(access)) {
            String segment = value.matches("[^/]+") ? value : "x";
            Map<String, String> bound = variables.stream().collect(Collectors.toMap(name -> name, name -> segment));
            for (Authentication caller : callers(access, ours, decider, chain)) {
                HttpServletRequest request = requestWith(value, caller);
                boolean granted = Rehearsal.of(() -> ours.decide(new ServletInvocation(
                                request, "/x" + ("/" + segment).repeat(variables.size()), () -> caller))
                        .isGranted());
                boolean theirs = false;
                try {
                    theirs = Deciders.grants(
                            decider,
                            caller.isAnonymous() && chain.anonymous().isEmpty() ? null : tokens.tokenOf(caller),
                            asTheyWrap(request, caller, chain),
                            bound);
                    answered = true;
                } catch (RuntimeException e) {
                    // A real request would fail too.
                }
                if (theirs != granted) {
                    return Optional.of(access + " would " + (granted ? "grant" : "deny") + " "
                            + (caller.isAnonymous()
                                    ? "an anonymous caller"
                                    : "a caller who holds " + caller.getAuthorities())
                            + ", and Spring Security does not");
                }
            }
        }
        return answered
                ? Optional.empty()
                : Optional.of("no example has what " + access
                        + " reads, so it cannot be checked. If it is right, copy the expression as it is");
    }

    boolean resolvesBeans(Deciders.Written written) {
        return contextOf(written, List.of()).getBeanResolver() != null;
    }

    /** The type that Spring Security finds for a part, for a signed-in caller. Object where the example does not show it. */
    Class<?> typeOf(String part, Deciders.Written whole) {
        try {
            TypeDescriptor type =
                    whole.with(part).expression().getValueTypeDescriptor(contextOf(whole, variablesIn(part)));
            return type == null ? Object.class : type.getObjectType();
        } catch (RuntimeException notInTheExample) {
            return Object.class;
        }
    }

    private EvaluationContext contextOf(Deciders.Written written, List<String> variables) {
        Authentication caller = holding(List.of());
        return written.context(
                tokens.tokenOf(caller),
                requestWith("1", caller),
                variables.stream().collect(Collectors.toMap(name -> name, name -> "1")));
    }

    private static Authentication holding(List<String> held) {
        return Authentication.of(NAME, held)
                .withPrincipal(new User(NAME, "", AuthorityUtils.createAuthorityList(held)));
    }

    /** What a variable, header, parameter or address may have to be for the expression to hold. */
    private static Set<String> valuesFor(String access) {
        Set<String> values = new LinkedHashSet<>(List.of("1"));
        if (access.matches("(?s).*(#|request|hasIpAddress).*")) {
            values.addAll(List.of(NAME, Authentication.anonymous().getName()));
            Literals.in(access).forEach(literal -> {
                Matcher address = ADDRESS.matcher(literal);
                values.addAll(
                        address.matches()
                                ? List.of(
                                        address.group(1) + address.group(2),
                                        address.group(1) + "3",
                                        address.group(1) + "200")
                                : List.of(literal));
            });
        }
        return values;
    }

    /** Spring Security's request knows no hierarchy, and has a prefix of its own. */
    private static HttpServletRequest asTheyWrap(HttpServletRequest request, Authentication caller, ChainRules chain) {
        return new HttpServletRequestWrapper(request) {
            @Override
            public boolean isUserInRole(String role) {
                return caller.isAuthenticated()
                        && chain.requestRolePrefix()
                                .map(prefix -> role.startsWith(prefix) ? role : prefix + role)
                                .filter(caller::holdsDirectly)
                                .isPresent();
            }
        };
    }

    /** As the chain makes them. */
    static Authentication anonymousIn(ChainRules chain) {
        return chain.anonymous()
                .map(filter -> Authentication.anonymous()
                        .withAuthorities(Tokens.namesOf(filter.getAuthorities()))
                        .withPrincipal(filter.getPrincipal()))
                .orElse(Authentication.anonymous());
    }

    private HttpServletRequest requestWith(String value, Authentication caller) {
        String address = value.matches("(\\d+\\.){3}\\d+|[0-9a-fA-F]*(:[0-9a-fA-F]*){2,7}") ? value : "192.0.2.1";
        return new HttpServletRequestWrapper(
                new ImaginedRequest("GET", "/x", address, routes).asRequest(caller, hierarchy(), null)) {
            @Override
            public String getHeader(String name) {
                return value;
            }

            @Override
            public String getParameter(String name) {
                return value;
            }
        };
    }

    private List<Authentication> callers(String access, Policy ours, Object decider, ChainRules chain) {
        List<String> named = votes.authoritiesIn(ours.rules().entries().get(0).getAttributes());
        Set<List<String>> holdings = new LinkedHashSet<>(List.of(List.of(), named));
        for (int bits = 0; named.size() <= MOST_COMBINED && bits < 1 << named.size(); bits++) {
            holdings.add(BitSet.valueOf(new long[] {bits}).stream()
                    .mapToObj(named::get)
                    .toList());
        }
        named.forEach(missing -> holdings.add(
                named.stream().filter(name -> !name.equals(missing)).toList()));
        // Either side may have a hierarchy or a prefix that the other lacks.
        Stream.of(
                        Stream.concat(
                                        named.stream(),
                                        Literals.in(access)
                                                .filter(text -> !text.isBlank())
                                                .flatMap(text -> Stream.of(
                                                        text, hierarchy().role(text))))
                                .flatMap(name -> Stream.concat(
                                        Stream.of(
                                                name,
                                                name.replaceFirst(
                                                        "^"
                                                                + Pattern.quote(hierarchy()
                                                                        .getRolePrefix()),
                                                        "ROLE_")),
                                        hierarchy().above(name).stream())),
                        higherIn(decider))
                .flatMap(Function.identity())
                .forEach(name -> holdings.add(List.of(name)));
        List<Authentication> callers = new ArrayList<>();
        callers.add(anonymousIn(chain));
        for (List<String> held : holdings) {
            Authentication caller = holding(held);
            callers.addAll(List.of(caller, caller.remembered()));
        }
        return callers;
    }

    private static Stream<String> higherIn(Object decider) {
        return TheirBeans.within(
                        decider instanceof Deciders.Written written ? written.handler() : decider,
                        org.springframework.security.access.hierarchicalroles.RoleHierarchy.class,
                        3)
                .flatMap(held -> Stream.ofNullable(new TheirHierarchy(() -> held, () -> true).listed()))
                .flatMap(listed -> listed.keySet().stream());
    }
}
