package dev.authz.boot.servlet.internal;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.CallerScope;
import dev.authz.core.identity.internal.NamedPrincipal;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the servlet API's view of the caller agree with ours. */
final class CallerRequest extends HttpServletRequestWrapper {
    private static final int FRAMES_TO_SPRING_MVC = 12;

    private final Exchange exchange;
    private final RoleHierarchy hierarchy;

    CallerRequest(HttpServletRequest request, Exchange exchange, RoleHierarchy hierarchy) {
        super(request);
        this.exchange = exchange;
        this.hierarchy = hierarchy;
    }

    @Override
    public @Nullable Principal getUserPrincipal() {
        if (exchange.isResolving() || (!exchange.isResolved() && isAskedForBookkeeping())) {
            return super.getUserPrincipal();
        }
        // Controllers take Spring Security's Authentication as a parameter by way of this method.
        Principal theirs = exchange.isExternal() && TestCaller.of(this) == null ? super.getUserPrincipal() : null;
        if (theirs != null) {
            exchange.keepPrivate();
            return theirs;
        }
        Authentication caller = exchange.get();
        if (caller.isAnonymous()) {
            return null;
        }
        return caller.getPrincipal() instanceof Principal own
                        && caller.getName().equals(own.getName())
                ? own
                : new NamedPrincipal(caller.getName());
    }

    /** Spring MVC asks after every request, for an event. That alone must not cost a password check. */
    private static boolean isAskedForBookkeeping() {
        return StackWalker.getInstance()
                .walk(frames -> frames.limit(FRAMES_TO_SPRING_MVC)
                        .anyMatch(frame -> frame.getMethodName().equals("getUsernameForRequest")));
    }

    @Override
    public @Nullable String getRemoteUser() {
        Principal principal = getUserPrincipal();
        return principal == null ? null : principal.getName();
    }

    @Override
    public boolean isUserInRole(@Nullable String role) {
        if (exchange.isResolving() || role == null) {
            return role != null && super.isUserInRole(role);
        }
        // The thread's caller is the request's, unless run-as has raised it.
        Authentication caller =
                Objects.requireNonNullElse(CallerScope.current(), exchange).get();
        return caller.isAuthenticated()
                && (role.equals("**")
                        || hierarchy.holds(caller, hierarchy.role(role))
                        || (caller.getPrincipal().equals(super.getUserPrincipal()) && super.isUserInRole(role)));
    }

    @Override
    public void login(String name, String password) throws ServletException {
        super.login(name, password);
        exchange.forgetCaller();
    }

    @Override
    public boolean authenticate(HttpServletResponse response) throws IOException, ServletException {
        boolean signedIn = super.authenticate(response);
        exchange.forgetCaller();
        return signedIn;
    }

    @Override
    public void logout() throws ServletException {
        SessionCaller.forget(this);
        exchange.setCaller(Authentication.anonymous());
        super.logout();
    }
}
