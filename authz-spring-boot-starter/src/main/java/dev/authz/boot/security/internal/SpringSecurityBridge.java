package dev.authz.boot.security.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.bridge.internal.ImportedRules;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.vote.Invocation;
import java.security.Principal;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.util.function.SingletonSupplier;

/** The bridge where Spring Security is on the class path. It reads the thread's context itself, and passes the rest on. */
final class SpringSecurityBridge implements Bridge, DisposableBean {
    private static final String METHOD_CHECKS =
            "org\\.springframework\\.security\\..*\\.(AuthorizationManager(Before|After)MethodInterceptor|MethodSecurityInterceptor)";

    private final ConfigurableListableBeanFactory beans;
    private final boolean hasFilterChain;
    private final @Nullable SecurityContextHolderStrategy holder;
    private final Tokens tokens;
    private final @Nullable RequiredFactors factors;
    // The engine is made from this bridge, so whatever needs the engine is fetched later.
    private final Supplier<Denials> denials;
    private final Supplier<Optional<ChainForecast>> chains;

    SpringSecurityBridge(ConfigurableListableBeanFactory beans, Tokens tokens) {
        this.beans = beans;
        this.hasFilterChain = beans.containsBean(FILTER_BEAN);
        this.holder = beans.getBeanProvider(SecurityContextHolderStrategy.class).getIfUnique();
        this.tokens = tokens;
        this.factors = RequiredFactors.of(beans, tokens);
        this.denials = SingletonSupplier.of(() -> new Denials(beans.getBean(Engine.class), factors));
        this.chains = SingletonSupplier.of(() ->
                Optional.ofNullable(beans.getBeanProvider(ChainForecast.class).getIfAvailable()));
        ContextAccessor.register();
        CallerScope.join(this);
    }

    @Override
    public void destroy() {
        CallerScope.leave(this);
    }

    private SecurityContextHolderStrategy holder() {
        return holder != null ? holder : SecurityContextHolder.getContextHolderStrategy();
    }

    @Override
    public @Nullable Object token() {
        return holder().getContext().getAuthentication();
    }

    @Override
    public @Nullable Object state() {
        SecurityContext context = holder().getContext();
        return MarkedContext.is(context) ? MARKED : context.getAuthentication();
    }

    @Override
    public Runnable mark() {
        SecurityContext before = holder().getContext();
        holder().setContext(new MarkedContext());
        return () -> holder().setContext(before);
    }

    @Override
    public <T> T as(@Nullable Object token, Supplier<T> work) {
        SecurityContext before = holder().getContext();
        SecurityContext during = holder().createEmptyContext();
        during.setAuthentication((org.springframework.security.core.Authentication) token);
        holder().setContext(during);
        try {
            return work.get();
        } finally {
            holder().setContext(before);
        }
    }

    @Override
    public BooleanSupplier watchContext() {
        SecurityContext context = holder().getContext();
        return () -> context.getAuthentication() == null;
    }

    @Override
    public boolean hasFilterChain() {
        return hasFilterChain;
    }

    @Override
    public boolean isToken(Object principal) {
        return principal instanceof org.springframework.security.core.Authentication;
    }

    @Override
    public boolean isSignedIn(@Nullable Object token) {
        return token instanceof org.springframework.security.core.Authentication given
                && tokens.trust().isAuthenticated(given);
    }

    @Override
    public Authentication callerOf(Object token) {
        return tokens.callerOf((org.springframework.security.core.Authentication) token);
    }

    @Override
    public Object tokenOf(Authentication caller) {
        return tokens.tokenOf(caller);
    }

    @Override
    public boolean takesToken(Class<?> type) {
        return org.springframework.security.core.Authentication.class.isAssignableFrom(type) || type == Principal.class;
    }

    @Override
    public @Nullable Collection<?> authoritiesAs(Class<?> type, Collection<?> names, Supplier<Authentication> caller) {
        return tokens.authoritiesAs(type, names, caller);
    }

    @Override
    public RoleHierarchy hierarchy(Settings settings) {
        return new BridgedRoles(beans).merged(settings.roles());
    }

    @Override
    public @Nullable PermissionEvaluator permissions() {
        return BridgedPermissions.of(beans, tokens);
    }

    @Override
    public @Nullable Function<Invocation, @Nullable String> missingFactors() {
        return factors == null ? null : factors::whyNotEnough;
    }

    Denials denials() {
        return denials.get();
    }

    /** Where a chain has no anonymous caller, only an authentication exception leads to its entry point. */
    @Override
    public RuntimeException handOver(AccessDeniedException denial) {
        String message = String.valueOf(denial.getMessage());
        return token() == null ? new AuthenticationCredentialsNotFoundException(message, denial) : translate(denial);
    }

    @Override
    public RuntimeException translate(AccessDeniedException denial) {
        return denials().exceptionFor(denial);
    }

    @Override
    public List<Class<?>> denialTypes() {
        return List.of(
                org.springframework.security.access.AccessDeniedException.class, AuthorizationDeniedException.class);
    }

    @Override
    public Forecast forecast(Route route) {
        return chains.get().map(known -> known.of(route)).orElseGet(() -> Bridge.super.forecast(route));
    }

    @Override
    public Set<String> anonymousAuthorities() {
        return chains.get().map(ChainForecast::anonymousAuthorities).orElse(Set.of());
    }

    @Override
    public boolean readsAnnotationsAlike() {
        return chains.get().map(ChainForecast::readsAnnotationsAlike).orElse(true);
    }

    @Override
    public boolean isCheck(Object advice) {
        return chains.get().isPresent() && advice.getClass().getName().matches(METHOD_CHECKS);
    }

    @Override
    public Optional<ImportedRules> importedRules() {
        return Optional.ofNullable(beans.getBeanProvider(ImportedRules.class).getIfAvailable());
    }
}
