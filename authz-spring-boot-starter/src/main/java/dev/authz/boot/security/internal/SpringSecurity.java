package dev.authz.boot.security.internal;

import dev.authz.boot.caller.internal.ExternalSecurity;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.util.function.SingletonSupplier;

/** Reads the caller from Spring Security's context, and speaks to its exception translation. */
final class SpringSecurity implements ExternalSecurity, DisposableBean {
    private final boolean hasFilterChain;
    private final @Nullable SecurityContextHolderStrategy holder;
    private final Tokens tokens;
    private final Supplier<Denials> denials;

    SpringSecurity(ApplicationContext context, Tokens tokens, ObjectProvider<Denials> denials) {
        this.hasFilterChain = context.containsBean(ExternalSecurity.FILTER_BEAN);
        this.holder =
                context.getBeanProvider(SecurityContextHolderStrategy.class).getIfUnique();
        this.tokens = tokens;
        this.denials = SingletonSupplier.of(denials::getObject);
        ContextAccessor.register();
        CallerScope.join(this);
    }

    @Override
    public void destroy() {
        CallerScope.part(this);
    }

    private SecurityContextHolderStrategy holder() {
        return holder != null ? holder : SecurityContextHolder.getContextHolderStrategy();
    }

    @Override
    public boolean hasFilterChain() {
        return hasFilterChain;
    }

    @Override
    public @Nullable Object token() {
        return holder().getContext().getAuthentication();
    }

    @Override
    public BooleanSupplier watchContext() {
        SecurityContext context = holder().getContext();
        return () -> context.getAuthentication() == null;
    }

    @Override
    public boolean isToken(Object principal) {
        return principal instanceof org.springframework.security.core.Authentication;
    }

    @Override
    public boolean isSignedIn(Object token) {
        return tokens.trust().isAuthenticated((org.springframework.security.core.Authentication) token);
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
    public Authentication callerOf(Object token) {
        return tokens.callerOf((org.springframework.security.core.Authentication) token);
    }

    /** Where its anonymous caller is turned off, only an authentication exception leads to its entry point. */
    @Override
    public RuntimeException handOver(AccessDeniedException denial) {
        String message = String.valueOf(denial.getMessage());
        return token() == null ? new AuthenticationCredentialsNotFoundException(message, denial) : translate(denial);
    }

    @Override
    public RuntimeException translate(AccessDeniedException denial) {
        String message = String.valueOf(denial.getMessage());
        AuthorizationResult result =
                denial.getDecision().map(denials.get()::resultOf).orElse(new AuthorizationDecision(false));
        RuntimeException theirs =
                denial.getDecision().map(Decision::getInvocation).orElse(null) instanceof WebInvocation
                        ? new Untraced.AuthorizationDeniedException(message, result, denial.getStackTrace())
                        : new AuthorizationDeniedException(message, result);
        theirs.initCause(denial);
        return theirs;
    }

    @Override
    public List<Class<?>> denialTypes() {
        return List.of(
                org.springframework.security.access.AccessDeniedException.class, AuthorizationDeniedException.class);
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
}
