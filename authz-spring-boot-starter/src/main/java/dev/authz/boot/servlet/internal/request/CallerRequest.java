package dev.authz.boot.servlet.internal.request;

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

    private final RequestState state;
    private final RoleHierarchy hierarchy;

    CallerRequest(HttpServletRequest request, RequestState state, RoleHierarchy hierarchy) {
        super(request);
        this.state = state;
        this.hierarchy = hierarchy;
    }

    @Override
    public @Nullable Principal getUserPrincipal() {
        if (state.caller().isResolving() || (!state.caller().isResolved() && isAskedForBookkeeping())) {
            return super.getUserPrincipal();
        }
        // Controllers take Spring Security's Authentication as a parameter by way of this method.
        Principal theirs = state.caller().isExternal() && TestCaller.of(this) == null ? super.getUserPrincipal() : null;
        if (theirs != null) {
            state.caching().keepPrivate();
            return theirs;
        }
        Authentication caller = state.caller().get();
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
        if (state.caller().isResolving() || role == null) {
            return role != null && super.isUserInRole(role);
        }
        // The thread's caller is the request's, unless run-as has raised it.
        Authentication caller = Objects.requireNonNullElse(CallerScope.current(), state.caller())
                .get();
        return caller.isAuthenticated()
                && (role.equals("**")
                        || hierarchy.holds(caller, hierarchy.role(role))
                        || (caller.getPrincipal().equals(super.getUserPrincipal()) && super.isUserInRole(role)));
    }

    @Override
    public void login(String name, String password) throws ServletException {
        super.login(name, password);
        state.caller().forgetCaller();
    }

    @Override
    public boolean authenticate(HttpServletResponse response) throws IOException, ServletException {
        boolean signedIn = super.authenticate(response);
        state.caller().forgetCaller();
        return signedIn;
    }

    @Override
    public void logout() throws ServletException {
        SessionCaller.forget(this);
        state.caller().setCaller(Authentication.anonymous());
        super.logout();
    }
}
