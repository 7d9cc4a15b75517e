package dev.authz.boot.security.internal.move;

import dev.authz.boot.security.internal.ChainRules;
import dev.authz.boot.security.internal.Deciders;
import dev.authz.boot.security.internal.SecurityBeans;
import dev.authz.boot.unpublished.internal.CheckSettings;
import dev.authz.boot.unpublished.internal.Descriptions;
import dev.authz.boot.unpublished.internal.Library;
import dev.authz.boot.unpublished.internal.Managers;
import dev.authz.core.expression.internal.syntax.BuiltInFunction;
import dev.authz.core.expression.internal.syntax.Condition;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.identity.internal.IdentityAccess;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authorization.AuthorizationManager;

/** Writes what a mapping of Spring Security's requires as an expression of ours. It runs none of the application's code. */
record AccessReader(AccessCheck check, ListableBeanFactory beans, ChainRules chain) {
    /**
     * An expression of ours.
     *
     * @param checked false where only running the application's code could show that it is right
     * @param gainsFactors whether authz will require factors here that Spring Security does not
     */
    record Access(String text, Condition tree, boolean checked, boolean gainsFactors) {
        Access(String text, boolean checked) {
            this(text, Condition.parse(text), checked, false);
        }

        static Access constant(boolean granted) {
            return new Access(granted ? "permitAll" : "denyAll", true);
        }

        /** The text, in brackets unless it is one call of a function. */
        String nested() {
            return Operand.parse(text) instanceof Operand.FunctionCall ? text : "(" + text + ")";
        }
    }

    /** Says why no expression of ours means the same. */
    static final class Untranslatable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Untranslatable(String why) {
            super(why, null, false, false);
        }
    }

    /** Throws {@link Untranslatable}, or InvalidConfigurationException for an expression that a rule cannot have. */
    Access translate(Object decider) {
        // A factory bean puts its required factors before each manager that it makes. authz adds them to every rule.
        List<AuthorizationManager<?>> factors = SecurityBeans.namesOf(beans, SecurityBeans.FACTORY).stream()
                .flatMap(name -> CheckSettings.ofFactory(beans.getBean(name)).additional().stream())
                .toList();
        List<AuthorizationManager<?>> members =
                Managers.read(decider) instanceof Managers.AllOf all ? all.members() : List.of();
        boolean hasFactors = members.size() == 2 && factors.contains(members.get(0));
        Access access = read(hasFactors ? members.get(1) : decider);
        // The older authorizeRequests refuses every request without a token, whatever the expression is.
        if (chain.anonymous().isEmpty()
                && (decider instanceof Managers.WebExpression
                        ? check.mayAdmitAnonymous(access.tree())
                        : admitsAfterAskingForCaller(access.tree()))) {
            throw new Untranslatable(
                    access.text() + " fails without a sign-in, since this chain has no anonymous caller."
                            + " Copy it, with \"authenticated and\" before each part that an anonymous caller must not pass");
        }
        if (hasFactors && check.mayAdmitAnonymous(access.tree())) {
            throw new Untranslatable("it asks anonymous callers for factors too");
        }
        boolean gainsFactors = !factors.isEmpty() && !hasFactors && !(access.tree() instanceof Condition.Constant);
        return new Access(access.text(), access.tree(), access.checked(), gainsFactors);
    }

    /** Without a token, Spring Security fails at its first look at the caller, so only the alternatives before that can grant. */
    private boolean admitsAfterAskingForCaller(Condition tree) {
        List<Condition> rest = (tree instanceof Condition.Or or ? or.parts().stream() : Stream.of(tree))
                .dropWhile(part -> part.find(Operand.class).noneMatch(Operand::readsCaller))
                .toList();
        return !rest.isEmpty() && check.mayAdmitAnonymous(new Condition.Or(rest));
    }

    private Access read(Object decider) {
        Managers.ManagerKind reading = decider instanceof Managers.WebExpression older ? older : Managers.read(decider);
        if (reading instanceof Managers.WebExpression written) {
            return ofExpression(written);
        } else if (reading instanceof Managers.Constant constant) {
            return Access.constant(constant.granted());
        } else if (reading instanceof Managers.Address address) {
            Access access = new Access(BuiltInFunction.HAS_IP_ADDRESS.spelledWith(List.of(address.range())), true);
            access.tree().find(Condition.FromAddress.class).forEach(SameMeaning::address);
            return access;
        } else if (reading instanceof Managers.SignIn signIn) {
            return tried(signIn.kind(), decider, List.of(), List.of(signIn.trust()));
        } else if (reading instanceof Managers.Authorities held) {
            return tried(textOf(held), decider, List.of(held.hierarchy()), List.of());
        } else if (reading instanceof Managers.AllOf all) {
            return joined("", " and ", all.members());
        } else if (reading instanceof Managers.AnyOf any) {
            return joined("", " or ", any.members());
        } else if (reading instanceof Managers.Not not) {
            return joined("!", "", List.of(not.member()));
        } else if (reading instanceof Managers.Wrapper wrapper) {
            return read(wrapper.delegate());
        }
        throw new Untranslatable("it is decided by " + Descriptions.nameOf(Deciders.unwrapped(decider))
                + ", which authz cannot look into");
    }

    /** No manager that can be read abstains, so allOf, anyOf and not mean what and, or and ! do. */
    private Access joined(String sign, String operator, List<AuthorizationManager<?>> members) {
        List<Access> parts = members.stream().map(this::read).toList();
        return new Access(
                parts.stream().map(Access::nested).collect(Collectors.joining(operator, sign, "")),
                parts.stream().allMatch(Access::checked));
    }

    /** Writes the authorities as roles if they all are roles. */
    private String textOf(Managers.Authorities held) {
        String prefix = check.environment().hierarchy().getRolePrefix();
        boolean roles = !prefix.isEmpty()
                && held.names().stream()
                        .allMatch(name ->
                                name.startsWith(prefix) && !name.equals(prefix) && !name.startsWith(prefix + prefix));
        BuiltInFunction function;
        if (held.names().size() == 1) {
            function = roles ? BuiltInFunction.HAS_ROLE : BuiltInFunction.HAS_AUTHORITY;
        } else if (held.all()) {
            function = roles ? BuiltInFunction.HAS_ALL_ROLES : BuiltInFunction.HAS_ALL_AUTHORITIES;
        } else {
            function = roles ? BuiltInFunction.HAS_ANY_ROLE : BuiltInFunction.HAS_ANY_AUTHORITY;
        }
        return function.spelledWith(held.names().stream()
                .map(name -> roles ? name.substring(prefix.length()) : name)
                .toList());
    }

    private Access ofExpression(Managers.WebExpression written) {
        String text = written.expression().getExpressionString().strip();
        CheckSettings handler = CheckSettings.ofHandler(written.handler())
                .filter(settings -> settings.additional().isEmpty())
                .orElseThrow(
                        () -> new Untranslatable(text + " has an expression handler or factory of the application's"));
        Condition tree = check.treeOf(text);
        boolean runnable = !needsApplicationsCode(text, tree, handler.hierarchies(), handler.trustResolvers());
        boolean resolvesBeans = check.resolvesBeans(written);
        ExpressionSettings settings =
                new ExpressionSettings(check.environment(), chain, handler, hierarchyBean(), resolvesBeans);
        new SameMeaning(settings, call -> {
                    if (runnable) {
                        check.tryOnExamples(call.text(), written.with(call.text()), handler.hierarchies(), chain);
                    } else if (call.function().namesAuthorities() && !settings.hasSameHierarchy()) {
                        throw new Untranslatable(call.text() + " would follow authz's role hierarchy");
                    }
                })
                .condition(tree);
        return new Access(text, tree, runnable && !tree.has(Operand.Bean.class), false);
    }

    /** A manager's translation, tried on examples unless that would run the application's code. */
    private Access tried(
            String text, Object manager, List<RoleHierarchy> hierarchies, List<AuthenticationTrustResolver> trust) {
        boolean runnable = !needsApplicationsCode(text, check.treeOf(text), hierarchies, trust);
        if (runnable) {
            check.tryOnExamples(text, manager, hierarchies, chain);
        }
        return new Access(text, runnable);
    }

    /** Whether a role hierarchy or trust resolver of the application's decides. It must then be the one that authz uses. */
    private boolean needsApplicationsCode(
            String text, Condition tree, List<RoleHierarchy> hierarchies, List<AuthenticationTrustResolver> trust) {
        boolean byRoles = tree.find(Operand.FunctionCall.class)
                .anyMatch(call -> call.function().namesAuthorities());
        List<Object> own = Stream.<Object>concat(byRoles ? hierarchies.stream() : Stream.empty(), trust.stream())
                .filter(part -> !Library.isSpringSecuritys(part))
                .toList();
        boolean oursRuns = byRoles
                && IdentityAccess.graphOf(check.environment().hierarchy()).isOpaque();
        if (oursRuns != own.stream().anyMatch(RoleHierarchy.class::isInstance)
                || !own.stream()
                        .allMatch(part -> part.equals(check.tokens().trust()) || part.equals(hierarchyBean()))) {
            throw new Untranslatable(text + " has another role hierarchy or trust resolver than authz would use");
        }
        return !own.isEmpty();
    }

    private @Nullable RoleHierarchy hierarchyBean() {
        return beans.getBeanProvider(RoleHierarchy.class).getIfUnique();
    }
}
