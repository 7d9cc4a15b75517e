package dev.authz.boot.unpublished.internal;

import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.expression.Expression;
import org.springframework.security.access.expression.SecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.authorization.AllAuthoritiesAuthorizationManager;
import org.springframework.security.authorization.AuthenticatedAuthorizationManager;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ObservationAuthorizationManager;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.web.access.IpAddressAuthorizationManager;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.access.intercept.RequestMatcherDelegatingAuthorizationManager;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.IpAddressMatcher;
import org.springframework.security.web.util.matcher.RequestMatcherEntry;
import org.springframework.util.ClassUtils;

/** Reads Spring Security's authorization managers, which have no getters. It runs no code of the application's. */
public final class Managers {
    // Only Spring Security 7 has this public class.
    private static final String ALL_AUTHORITIES =
            Library.SECURITY_PACKAGE + "authorization.AllAuthoritiesAuthorizationManager";

    private static final Proof PROOF = Library.SECURITY.orWarn(
            "the fields of its authorization managers",
            "Its URL rules cannot be imported, and the console cannot say whom they admit.",
            Managers::trySpecimens);

    /** What a manager requires. */
    public sealed interface ManagerKind {}

    /** {@code permitAll()} or {@code denyAll()}. */
    public record Constant(boolean granted) implements ManagerKind {}

    /** Needs any or all of these authorities. Roles have their prefix, and no hierarchy is a NullRoleHierarchy. */
    public record Authorities(List<String> names, boolean all, RoleHierarchy hierarchy) implements ManagerKind {}

    /** The kind is the name of the manager's factory method, such as {@code rememberMe}. */
    public record SignIn(String kind, AuthenticationTrustResolver trust) implements ManagerKind {}

    /** Needs an address, or one in a range such as 10.0.0.0/8. */
    public record Address(String range) implements ManagerKind {}

    /** An expression with the handler that gives it meaning. An older one is a rule of {@code authorizeRequests}. */
    public record WebExpression(Expression expression, SecurityExpressionHandler<?> handler, boolean older)
            implements ManagerKind {
        public WebExpression with(String text) {
            return new WebExpression(handler.getExpressionParser().parseExpression(text), handler, older);
        }
    }

    /** The URL rules of a chain: matchers, each with its own manager. */
    public record ByRequest(List<RequestMatcherEntry<?>> entries) implements ManagerKind {}

    /** Has at least one member. */
    public record AllOf(List<AuthorizationManager<?>> members) implements ManagerKind {}

    /** Has at least one member. */
    public record AnyOf(List<AuthorizationManager<?>> members) implements ManagerKind {}

    public record Not(AuthorizationManager<?> member) implements ManagerKind {}

    /** Answers as its delegate does, and records an observation. */
    public record Wrapper(AuthorizationManager<?> delegate) implements ManagerKind {}

    /** A manager of the application's, or one of Spring Security's that authz cannot read. */
    public record Unknown() implements ManagerKind {}

    private Managers() {}

    public static ManagerKind read(Object manager) {
        return PROOF.holds() ? readingOf(manager) : new Unknown();
    }

    private static ManagerKind readingOf(Object manager) {
        if (manager instanceof SingleResultAuthorizationManager) {
            AuthorizationResult result = first(manager, AuthorizationResult.class);
            return Library.isSpringSecuritys(result) ? new Constant(result.isGranted()) : new Unknown();
        }
        if (manager instanceof AuthorityAuthorizationManager) {
            Set<?> held = first(manager, Set.class);
            List<String> names = held.stream().map(String.class::cast).sorted().toList();
            return new Authorities(names, false, first(manager, RoleHierarchy.class));
        }
        if (manager.getClass().getName().equals(ALL_AUTHORITIES)) {
            return new Authorities(HeldObjects.of(manager, String.class), true, first(manager, RoleHierarchy.class));
        }
        if (manager instanceof AuthenticatedAuthorizationManager) {
            return signInOf(manager);
        }
        if (manager instanceof IpAddressAuthorizationManager) {
            String printed = first(manager, IpAddressMatcher.class).toString();
            return new Address(printed.substring(printed.indexOf('[') + 1, printed.lastIndexOf(']')));
        }
        if (manager instanceof WebExpressionAuthorizationManager) {
            Expression expression = first(manager, Expression.class);
            return new WebExpression(expression, first(manager, SecurityExpressionHandler.class), false);
        }
        if (manager instanceof RequestMatcherDelegatingAuthorizationManager) {
            return new ByRequest(HeldObjects.of(manager, RequestMatcherEntry.class));
        }
        if (manager instanceof ObservationAuthorizationManager) {
            List<AuthorizationManager<?>> delegates = HeldObjects.of(manager, AuthorizationManager.class);
            return new Wrapper(delegates.get(0));
        }
        return manager.getClass().getNestHost() == AuthorizationManagers.class ? combinationOf(manager) : new Unknown();
    }

    private static <T> T first(Object manager, Class<T> type) {
        return HeldObjects.within(manager, type, 1)
                .findFirst()
                .or(() -> HeldObjects.within(manager, type, 2).findFirst())
                .orElseThrow(() -> new IllegalStateException(
                        manager.getClass().getSimpleName() + " holds no " + type.getSimpleName()));
    }

    /** The four kinds differ only in the class of the strategy that the manager holds. */
    private static ManagerKind signInOf(Object manager) {
        Class<?> strategy = HeldObjects.of(manager).get(0).getClass();
        for (var known : signInManagers().entrySet()) {
            if (HeldObjects.of(known.getValue()).get(0).getClass() == strategy) {
                return new SignIn(known.getKey(), first(manager, AuthenticationTrustResolver.class));
            }
        }
        return new Unknown();
    }

    private static Map<String, AuthenticatedAuthorizationManager<Object>> signInManagers() {
        return Map.of(
                "authenticated", AuthenticatedAuthorizationManager.authenticated(),
                "fullyAuthenticated", AuthenticatedAuthorizationManager.fullyAuthenticated(),
                "rememberMe", AuthenticatedAuthorizationManager.rememberMe(),
                "anonymous", AuthenticatedAuthorizationManager.anonymous());
    }

    /** Each of allOf, anyOf and not returns a lambda, whose class is always the same. */
    private static ManagerKind combinationOf(Object manager) {
        AuthorizationManager<Object> any = SingleResultAuthorizationManager.permitAll();
        List<AuthorizationManager<?>> members = HeldObjects.of(manager, AuthorizationManager.class);
        Class<?> type = manager.getClass();
        if (members.isEmpty()) {
            return new Unknown();
        }
        if (type == AuthorizationManagers.allOf(any).getClass()) {
            return new AllOf(members);
        }
        if (type == AuthorizationManagers.anyOf(any).getClass()) {
            return new AnyOf(members);
        }
        return type == AuthorizationManagers.not(any).getClass() ? new Not(members.get(0)) : new Unknown();
    }

    private static void trySpecimens() {
        AuthorizationManager<Object> yes = SingleResultAuthorizationManager.permitAll();
        AuthorizationManager<Object> no = SingleResultAuthorizationManager.denyAll();
        expect(new Constant(true), yes);
        expect(new Constant(false), no);
        expect(new AllOf(List.of(yes, no)), AuthorizationManagers.allOf(yes, no));
        expect(new AnyOf(List.of(no, yes)), AuthorizationManagers.anyOf(no, yes));
        expect(new Not(yes), AuthorizationManagers.not(yes));
        expect(new Wrapper(no), new ObservationAuthorizationManager<>(ObservationRegistry.NOOP, no));
        expect(new Address("192.0.2.0/24"), IpAddressAuthorizationManager.hasIpAddress("192.0.2.0/24"));

        RoleHierarchy hierarchy = RoleHierarchyImpl.fromHierarchy("A > B");
        AuthorityAuthorizationManager<Object> any = AuthorityAuthorizationManager.hasAnyAuthority("A", "B");
        any.setRoleHierarchy(hierarchy);
        expect(new Authorities(List.of("A", "B"), false, hierarchy), any);
        if (ClassUtils.isPresent(ALL_AUTHORITIES, Managers.class.getClassLoader())) {
            AllAuthoritiesAuthorizationManager<Object> all =
                    AllAuthoritiesAuthorizationManager.hasAllAuthorities("A", "B");
            all.setRoleHierarchy(hierarchy);
            expect(new Authorities(List.of("A", "B"), true, hierarchy), all);
        }

        AuthenticationTrustResolver trust = new AuthenticationTrustResolverImpl();
        signInManagers().forEach((kind, signIn) -> {
            signIn.setTrustResolver(trust);
            expect(new SignIn(kind, trust), signIn);
        });

        DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
        WebExpressionAuthorizationManager written = new WebExpressionAuthorizationManager("denyAll");
        written.setExpressionHandler(handler);
        WebExpression read = (WebExpression) readingOf(written);
        Proof.expect("an expression", "denyAll", read.expression().getExpressionString());
        Proof.expect("an expression's handler", handler, read.handler());

        var rules = RequestMatcherDelegatingAuthorizationManager.builder().add(AnyRequestMatcher.INSTANCE, written);
        Stream<?> mapped =
                ((ByRequest) readingOf(rules.build())).entries().stream().map(RequestMatcherEntry::getEntry);
        Proof.expect("one mapping", List.of(written), mapped.toList());
    }

    private static void expect(ManagerKind expected, Object specimen) {
        Proof.expect(specimen.getClass().getSimpleName(), expected, readingOf(specimen));
    }
}
