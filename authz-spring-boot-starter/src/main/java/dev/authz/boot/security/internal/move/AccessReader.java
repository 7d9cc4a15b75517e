package dev.authz.boot.security.internal.move;

import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.security.internal.TheirBeans;
import dev.authz.boot.security.internal.Tokens;
import dev.authz.boot.unpublished.internal.HeldObjects;
import dev.authz.core.identity.internal.IdentityAccess;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.BeanReference;
import org.springframework.expression.spel.ast.CompoundExpression;
import org.springframework.expression.spel.ast.OpOr;
import org.springframework.expression.spel.ast.OperatorNot;
import org.springframework.expression.spel.standard.SpelExpression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authorization.AuthenticatedAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagers;

/** Puts what a mapping of Spring Security's requires as an expression of ours. It runs no code of the application's. */
record AccessReader(AccessCheck check, Tokens tokens, ListableBeanFactory beans, ChainRules chain) {
    private static final String THEIRS = "org.springframework.security.";
    // Any word at the root, but for those that need no caller.
    private static final Pattern READS_CALLER = Pattern.compile(
            "#(root|this)\\b|(?<![\\w.#@])(?!(request|permitAll|denyAll|hasIpAddress|and|or|matches|true|false|null)\\b)[a-zA-Z]");
    private static final Map<String, String> SIGN_INS = Map.of(
            "AuthenticatedAuthorizationStrategy", "authenticated",
            "FullyAuthenticatedAuthorizationStrategy", "fullyAuthenticated",
            "RememberMeAuthorizationStrategy", "rememberMe",
            "AnonymousAuthorizationStrategy", "anonymous");

    /** It is not checked where only code of the application's could show that it is right. */
    record Access(String text, boolean checked, boolean gainsFactors) {
        Access(String text, boolean checked) {
            this(text, checked, false);
        }
    }

    /** Says why there is no such expression. */
    static final class Untranslatable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Untranslatable(String why) {
            super(why, null, false, false);
        }
    }

    /** Throws {@link Untranslatable}, or whatever a version that keeps its parts elsewhere leads to. */
    Access translate(Object decider) {
        List<Object> required = TheirBeans.namesOf(beans, THEIRS + "authorization.AuthorizationManagerFactory").stream()
                .<Object>flatMap(name -> TheirBeans.within(beans.getBean(name), AuthorizationManager.class, 1))
                .toList();
        List<Object> members = membersOf(decider);
        // A factory bean puts the factors that it requires before each manager that it makes. authz adds them to every
        // rule.
        boolean hasFactors = members.size() == 2 && required.contains(members.get(0));
        Access access = read(hasFactors ? members.get(1) : decider);
        if (chain.anonymous().isEmpty()
                && (decider instanceof ChainRules.OlderExpression
                        ? check.mayAdmitAnonymous(access.text())
                        : admitsWhereTheyFail(new SpelExpressionParser()
                                .parseRaw(access.text())
                                .getAST()))) {
            throw new Untranslatable(
                    access.text() + " fails without a sign-in, since this chain has no anonymous caller."
                            + " Copy it, with \"authenticated and\" before each part that an anonymous caller must not pass");
        }
        if (hasFactors && check.mayAdmitAnonymous(access.text())) {
            throw new Untranslatable("it asks anonymous callers for factors too");
        }
        return new Access(
                access.text(),
                access.checked(),
                !required.isEmpty() && !hasFactors && !access.text().matches("(permit|deny)All(\\(\\))?"));
    }

    /** Without a token, Spring Security's first look at the caller fails the whole, so parts that agree alone need not agree together. */
    private boolean admitsWhereTheyFail(SpelNode node) {
        if (!(node instanceof OpOr either)) {
            return readsCaller(node) && check.mayAdmitAnonymous(node.toStringAST());
        }
        return readsCaller(either.getLeftOperand())
                ? admitsWhereTheyFail(either.getLeftOperand())
                        || check.mayAdmitAnonymous(either.getRightOperand().toStringAST())
                : admitsWhereTheyFail(either.getRightOperand());
    }

    private static boolean readsCaller(SpelNode node) {
        return READS_CALLER.matcher(Literals.emptied(node.toStringAST())).find();
    }

    /** Those of allOf, anyOf and not. */
    private static List<Object> membersOf(Object decider) {
        return decider.getClass().getName().startsWith(AuthorizationManagers.class.getName() + "$$Lambda")
                ? HeldObjects.of(decider).stream()
                        .filter(AuthorizationManager.class::isInstance)
                        .toList()
                : List.of();
    }

    private Access read(Object decider) {
        Optional<Deciders.Written> written = Deciders.expressionOf(decider);
        if (written.isPresent()) {
            return ofExpression(written.get());
        }
        String type = decider.getClass().getName();
        if (!membersOf(decider).isEmpty()) {
            return ofSeveral(decider);
        }
        List<Object> held = type.startsWith(THEIRS) ? HeldObjects.of(decider) : List.of();
        List<String> readings = switch (type.startsWith(THEIRS)
                ? decider.getClass().getSimpleName()
                : "") {
            case "SingleResultAuthorizationManager" ->
                held.stream().allMatch(part -> part.getClass().getName().startsWith(THEIRS))
                        ? List.of("permitAll", "denyAll")
                        : List.of();
            case "AuthenticatedAuthorizationManager" ->
                held.stream()
                        .flatMap(part ->
                                Stream.ofNullable(SIGN_INS.get(part.getClass().getSimpleName())))
                        .toList();
            case "AuthorityAuthorizationManager" ->
                holding(
                        "Any",
                        held.stream()
                                .flatMap(part -> part instanceof Set<?> names
                                        ? names.stream().map(String.class::cast).sorted()
                                        : Stream.empty())
                                .toList());
            case "AllAuthoritiesAuthorizationManager" ->
                holding(
                        "All",
                        held.stream()
                                .filter(String.class::isInstance)
                                .map(String.class::cast)
                                .toList());
            case "IpAddressAuthorizationManager" ->
                held.stream()
                        .map(part -> part.toString().replaceFirst(".*\\[(.*)].*", "hasIpAddress('$1')"))
                        .toList();
            default -> List.of();
        };
        if (readings.isEmpty()) {
            throw new Untranslatable("it is decided by " + Names.ofDecider(decider) + ", which authz cannot look into");
        }
        return needsTheirCode(decider, readings.get(0))
                ? new Access(readings.get(0), false)
                : firstAgreeing(readings, decider);
    }

    /** As roles where they all are, and as authorities. */
    private List<String> holding(String quantity, List<String> names) {
        String prefix = check.hierarchy().getRolePrefix();
        String function = names.size() == 1 ? "has" : "has" + quantity;
        boolean plural = function.equals("hasAll");
        List<String> readings = new ArrayList<>();
        if (!prefix.isEmpty()
                && names.stream()
                        .allMatch(name ->
                                name.startsWith(prefix) && !name.equals(prefix) && !name.startsWith(prefix + prefix))) {
            readings.add(call(
                    function + (plural ? "Roles" : "Role"),
                    names.stream().map(name -> name.substring(prefix.length()))));
        }
        readings.add(call(function + (plural ? "Authorities" : "Authority"), names.stream()));
        return readings;
    }

    private static String call(String function, Stream<String> arguments) {
        return arguments
                .map(text -> "'" + text.replace("'", "''") + "'")
                .collect(Collectors.joining(", ", function + "(", ")"));
    }

    private Access firstAgreeing(List<String> readings, Object decider) {
        String first = null;
        for (String text : readings) {
            Optional<String> difference = check.difference(text, decider, chain);
            if (difference.isEmpty()) {
                return new Access(text, true);
            }
            first = first != null ? first : difference.get();
        }
        throw new Untranslatable(String.valueOf(first));
    }

    /** Whether asking would run a hierarchy or trust resolver of the application's. That must be the bean that authz uses too. */
    private boolean needsTheirCode(Object holder, String text) {
        boolean byRoles = text.matches("(?s).*has(Any|All)?(Role|Authorit).*");
        List<Object> own = Stream.<Object>concat(
                        byRoles ? TheirBeans.within(holder, RoleHierarchy.class, 3) : Stream.empty(),
                        TheirBeans.within(holder, AuthenticationTrustResolver.class, 3))
                .filter(part -> !part.getClass().getName().startsWith(THEIRS))
                .toList();
        boolean oursRuns = byRoles && IdentityAccess.graphOf(check.hierarchy()).isOpaque();
        if (oursRuns != own.stream().anyMatch(RoleHierarchy.class::isInstance)
                || !own.stream()
                        .allMatch(part -> part.equals(tokens.trust())
                                || part.equals(beans.getBeanProvider(RoleHierarchy.class)
                                        .getIfUnique()))) {
            throw new Untranslatable(text + " has another role hierarchy or trust resolver than authz would use");
        }
        return !own.isEmpty();
    }

    /** The lambdas of allOf, anyOf and not. Each of the three always makes the same class. */
    private Access ofSeveral(Object decider) {
        List<Object> members = membersOf(decider);

        List<Access> parts = members.stream().map(this::read).toList();
        if (!parts.stream().allMatch(Access::checked)) {
            throw new Untranslatable(
                    "it joins " + parts.stream().map(Access::text).toList()
                            + " in a way that only running the application's code would show");
        }
        List<String> texts = parts.stream()
                .map(part -> part.text().matches("\\w+(\\('[^()]*'\\))?") ? part.text() : "(" + part.text() + ")")
                .toList();
        AuthorizationManager<Object> any = AuthenticatedAuthorizationManager.authenticated();
        String text = Map.<Class<?>, String>of(
                        AuthorizationManagers.not(any).getClass(), "!" + texts.get(0),
                        AuthorizationManagers.allOf(any).getClass(), String.join(" and ", texts),
                        AuthorizationManagers.anyOf(any).getClass(), String.join(" or ", texts))
                .get(decider.getClass());
        return firstAgreeing(List.of(Objects.requireNonNull(text, "An unknown way to join managers")), decider);
    }

    private Access ofExpression(Deciders.Written written) {
        String text = written.expression().getExpressionString().strip();
        if (!written.handler().getClass().getName().startsWith(THEIRS)
                || TheirBeans.within(written.handler(), AuthorizationManager.class, 2)
                        .findAny()
                        .isPresent()) {
            throw new Untranslatable(text + " has an expression handler or factory of the application's");
        }
        boolean runnable = !needsTheirCode(written.handler(), text);
        SpelNode tree = ((SpelExpression) written.expression()).getAST();
        new RequestDifferences(check.hierarchy(), chain).check(tree.toStringAST());
        boolean checked = checkParts(tree, "", written, runnable);
        new WordDifferences(check, beans, chain, written).check(tree, runnable);
        return new Access(text, checked);
    }

    /** Checks each operand of and, or, not and ?: that calls no bean. Returns whether that was all of them. */
    private boolean checkParts(SpelNode node, String sign, Deciders.Written whole, boolean runnable) {
        if (WordDifferences.isConnective(node)) {
            String inner = !(node instanceof OperatorNot) ? sign : sign.isEmpty() ? "!" : "";
            return IntStream.range(0, node.getChildCount())
                            .filter(i -> !checkParts(node.getChild(i), inner, whole, runnable))
                            .count()
                    == 0;
        }
        String part = node.toStringAST();
        if (Literals.emptied(part).matches("(?s).*([@&]|hasPermission).*")) {
            boolean isCall = node instanceof CompoundExpression && node.getChild(0) instanceof BeanReference;
            if (!isCall || !check.resolvesBeans(whole)) {
                throw new Untranslatable(part
                        + (isCall
                                ? " fails in Spring Security, whose handler knows no beans"
                                : " can be checked only by running the application's code"));
            }
            new BeanArguments(beans, tokens, check.hierarchy(), chain).check(node);
            return false;
        }
        String signed = sign.isEmpty() ? part : "!(" + part + ")";
        return runnable && firstAgreeing(List.of(signed), whole.with(signed)).checked();
    }
}
