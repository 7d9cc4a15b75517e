package dev.authz.boot.login.internal;

import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.servlet.internal.decision.FilterSecurityInterceptor;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.LoginHooks;
import dev.authz.boot.servlet.internal.request.RequestPaths;
import dev.authz.boot.servlet.internal.request.RequestState;
import dev.authz.boot.servlet.internal.request.SessionCaller;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.identity.Authentication;
import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.path.internal.HttpMethods;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers the login and logout paths, whatever the rules say. */
record FormLoginFilter(
        Settings.Login settings, Accounts accounts, RequestPaths paths, MvcRoutes routes, LoginPages pages)
        implements FilterStage {
    private static final String SHOWING_PAGE = FormLoginFilter.class.getName();

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        String path = ownPath(request);
        String method = request.getMethod();
        boolean login = settings.page().equals(path);
        if (request.getDispatcherType() == DispatcherType.FORWARD && request.getAttribute(SHOWING_PAGE) != null) {
            admitPageFile(request);
        }
        if (path == null || !LoginHooks.METHODS.contains(method)) {
            next.proceed(request, response);
        } else if (method.equals("POST") && login) {
            signIn(request, response);
        } else if (method.equals("POST")) {
            signOut(request, response);
        } else if (isServedByApplication(path, login && settings.pageChosen())) {
            RequestState.of(request).admitted().add(method, path, null);
            request.setAttribute(SHOWING_PAGE, true);
            next.proceed(request, response);
        } else if (login) {
            pages.login(request, response);
        } else {
            pages.logout(request, response);
        }
    }

    /** A page that forwards to a static file is that file. A forward to a handler is decided like any other. */
    private void admitPageFile(HttpServletRequest request) {
        String target = paths.dispatched(request);
        if (routes.staticFiles().has(target)
                && routesTo(target, HttpMethods.ALL).findAny().isEmpty()) {
            FilterSecurityInterceptor.spareForward(request, target);
        }
    }

    private @Nullable String ownPath(HttpServletRequest request) {
        if (request.getDispatcherType() != DispatcherType.REQUEST) {
            return null;
        }
        try {
            String path = paths.dispatched(request);
            return path.equals(settings.page()) || path.equals(settings.logoutUrl()) ? path : null;
        } catch (AmbiguousPathException onlyWithUrlRulesOff) {
            return null;
        }
    }

    /** A catch-all mapping counts only for a page that the application chose, since it is then let past the rules. */
    private boolean isServedByApplication(String path, boolean chosen) {
        return routesTo(path, HttpMethods.GET)
                        .anyMatch(route -> chosen || route.pattern().isLiteral())
                || routes.staticFiles().has(path);
    }

    private Stream<Route> routesTo(String path, int method) {
        return routes.endpoints().stream()
                .filter(route ->
                        (route.methodBits() & method) != 0 && route.pattern().matches(path));
    }

    private void signIn(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        String name = Objects.toString(request.getParameter("username"), "").strip();
        Authentication caller = accounts.authenticate(name, Objects.toString(request.getParameter("password"), ""))
                .orElse(null);
        if (caller == null) {
            response.sendRedirect(Navigation.url(request, settings.page()) + "?error");
            return;
        }
        Optional<String> remembered = Navigation.resume(request);
        SessionCaller.write(freshSession(request, caller), caller);
        RequestState.of(request).caller().signIn(caller);
        String forward = settings.successForwardUrl();
        if (remembered.isPresent() || forward == null) {
            response.sendRedirect(remembered.orElse(Navigation.url(request, "/")));
        } else {
            request.getRequestDispatcher(forward).forward(acceptedBy(forward, request), response);
        }
    }

    /** The id changes so that one planted earlier is worthless. Another user's session is not taken over. */
    private static HttpSession freshSession(HttpServletRequest request, Authentication caller) {
        HttpSession session = request.getSession(false);
        String before = SessionCaller.read(request).orElse(caller).getName();
        if (session != null && !before.equals(caller.getName())) {
            session.invalidate();
        } else if (session != null) {
            request.changeSessionId();
        }
        return request.getSession();
    }

    /** A forward keeps the method, which a page that takes only GET would answer with 405. */
    private HttpServletRequest acceptedBy(String url, HttpServletRequest post) {
        String path = url.replaceFirst("\\?.*", "");
        if (routesTo(path, HttpMethods.bit("POST")).findAny().isPresent()) {
            return post;
        }
        return new HttpServletRequestWrapper(post) {
            @Override
            public String getMethod() {
                return "GET";
            }
        };
    }

    private void signOut(HttpServletRequest request, HttpServletResponse response) throws IOException {
        HttpSession session = request.getSession(false);
        if (session != null) {
            session.invalidate();
        }
        RequestState.of(request).caller().signOut();
        response.sendRedirect(Navigation.url(request, settings.page()) + "?logout");
    }
}
