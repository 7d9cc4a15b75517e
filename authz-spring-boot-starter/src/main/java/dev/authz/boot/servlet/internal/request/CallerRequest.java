package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.servlet.internal.reply.PrivateResponse;
import dev.authz.boot.unpublished.internal.ChainRequests;
import dev.authz.boot.unpublished.internal.MvcFrames;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.identity.internal.NamedPrincipal;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import org.jspecify.annotations.Nullable;

/** Makes the servlet API's view of the caller agree with ours. */
final class CallerRequest extends HttpServletRequestWrapper {
    private final PrivateResponse response;
    private final RequestState state;
    private final RoleHierarchy hierarchy;

    CallerRequest(HttpServletRequest request, PrivateResponse response, RequestState state, RoleHierarchy hierarchy) {
        super(request);
        this.response = response;
        this.state = state;
        this.hierarchy = hierarchy;
    }

    /** For a forward or include, on which Spring Security's chain may have put its own view around this one. */
    HttpServletRequest reenter(HttpServletRequest outer) {
        state.caller().afterFiltersRanAgain();
        return isHiddenByChain(outer) ? new CallerRequest(outer, response, state, hierarchy) : outer;
    }

    private static boolean isHiddenByChain(ServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper
                && !(request instanceof CallerRequest)
                && (ChainRequests.isChainsView(request) || isHiddenByChain(wrapper.getRequest()));
    }

    @Override
    public @Nullable RequestDispatcher getRequestDispatcher(String path) {
        state.caller().beforeForward();
        return super.getRequestDispatcher(path);
    }

    @Override
    public @Nullable Principal getUserPrincipal() {
        // Spring MVC asks after every request, for an event. That alone must not cost a password check.
        if (state.caller().isResolving() || (!state.caller().isKnown() && MvcFrames.isAskedForBookkeeping())) {
            return super.getUserPrincipal();
        }
        // Controllers take Spring Security's Authentication as a parameter by way of this method.
        Principal token = TestCaller.of(this) == null ? state.caller().signedInToken() : null;
        if (token != null) {
            state.caching().keepPrivate();
            return token;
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
        Authentication own = state.caller().get();
        // Run-as may have raised the thread's caller. On another thread than the request's, that may be somebody else.
        Authentication caller = SecurityContextHolder.getAuthentication()
                .filter(onThread ->
                        state.caller().isDispatching() || onThread.getName().equals(own.getName()))
                .orElse(own);
        // The servlet API takes ** for any user. Spring Security does not, and its users may pass a client's text.
        return caller.isAuthenticated()
                && ((role.equals("**") && !state.caller().isBesideChain())
                        || hierarchy.holds(caller, hierarchy.role(role))
                        || (caller.getPrincipal().equals(super.getUserPrincipal()) && super.isUserInRole(role)));
    }

    @Override
    public void login(String name, String password) throws ServletException {
        super.login(name, password);
        state.caller().afterLogin();
    }

    @Override
    public boolean authenticate(HttpServletResponse response) throws IOException, ServletException {
        boolean signedIn = super.authenticate(response);
        if (signedIn) {
            state.caller().afterAuthenticate();
        }
        return signedIn;
    }

    @Override
    public void logout() throws ServletException {
        SessionCaller.forget(this);
        state.caller().signOut();
        super.logout();
    }

    /** The container would hand out its own response, on which a public Cache-Control could be set. */
    @Override
    public AsyncContext startAsync() {
        PrivateResponse original = new PrivateResponse((HttpServletResponse) response.unwrapped());
        state.caching().applyTo(response, original);
        // A later dispatch() must go to where the container last dispatched, as it does without arguments.
        ServletRequest request = this;
        while ((getDispatcherType() == DispatcherType.FORWARD || getDispatcherType() == DispatcherType.INCLUDE)
                && request instanceof ServletRequestWrapper wrapper) {
            request = wrapper.getRequest();
        }
        return startAsync(request, original);
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        AsyncContext async = super.startAsync(request, response);
        async.addListener(new AsyncListener() {
            @Override
            public void onComplete(AsyncEvent event) {
                state.end();
            }

            @Override
            public void onTimeout(AsyncEvent event) {}

            @Override
            public void onError(AsyncEvent event) {}

            @Override
            public void onStartAsync(AsyncEvent event) {}
        });
        return async;
    }
}
