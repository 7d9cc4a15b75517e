package dev.authz.boot.security.internal;

import dev.authz.boot.caller.internal.ExternalSecurity;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.intercept.AccessDeniedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.AuthenticationCredentialsNotFoundException;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Reads the caller from Spring Security's context, and speaks to its exception translation. */
final class SpringSecurity implements ExternalSecurity, DisposableBean {
    private final boolean hasFilterChain;
    private final @Nullable SecurityContextHolderStrategy holder;
    private final AuthenticationTrustResolver trust;

    SpringSecurity(ApplicationContext context) {
        this.hasFilterChain = context.containsBean(ExternalSecurity.FILTER_BEAN);
        this.holder =
                context.getBeanProvider(SecurityContextHolderStrategy.class).getIfUnique();
        this.trust = context.getBeanProvider(AuthenticationTrustResolver.class)
                .getIfUnique(AuthenticationTrustResolverImpl::new);
        MarkedContext.keepAcrossPropagation();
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
    public boolean isToken(Object principal) {
        return principal instanceof org.springframework.security.core.Authentication;
    }

    @Override
    public boolean isSignedIn(Object token) {
        return trust.isAuthenticated((org.springframework.security.core.Authentication) token);
    }

    @Override
    public @Nullable Object state() {
        SecurityContext context = holder().getContext();
        return MarkedContext.is(context) ? MARKED : context.getAuthentication();
    }

    @Override
    public Runnable mark() {
        holder().setContext(new MarkedContext());
        return holder()::clearContext;
    }

    @Override
    public Authentication callerOf(Object token) {
        var theirs = (org.springframework.security.core.Authentication) token;
        if (!theirs.isAuthenticated()) {
            return Authentication.anonymous();
        }
        List<String> held = new ArrayList<>();
        for (GrantedAuthority granted : theirs.getAuthorities()) {
            String authority = granted.getAuthority();
            if (authority != null) {
                held.add(authority);
            }
        }
        Authentication caller = trust.isAnonymous(theirs)
                ? Authentication.anonymous().withAuthorities(held)
                : Authentication.of(Objects.toString(theirs.getName(), ""), held);
        Object principal = theirs.getPrincipal();
        caller = principal == null ? caller : caller.withPrincipal(principal);
        return trust.isRememberMe(theirs) ? caller.remembered() : caller;
    }

    /** Where its anonymous caller is turned off, only an authentication exception leads to its entry point. */
    @Override
    public RuntimeException handOver(AccessDeniedException denial) {
        String message = String.valueOf(denial.getMessage());
        return token() == null
                ? new AuthenticationCredentialsNotFoundException(message, denial)
                : new org.springframework.security.access.AccessDeniedException(message, denial);
    }
}
