package dev.authz.boot.login.internal;

import dev.authz.boot.settings.internal.Settings;
import jakarta.servlet.ServletContext;
import jakarta.servlet.SessionCookieConfig;
import jakarta.servlet.SessionTrackingMode;
import jakarta.servlet.http.HttpServlet;
import java.util.EnumSet;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Prepares the container for form login, except where the application has settings of its own. */
record ContainerSetup(Settings.Login settings, ApplicationContext context) {
    private static final String SESSION = "server.servlet.session.";

    void apply(ServletContext container) {
        SessionCookieConfig cookie = container.getSessionCookieConfig();
        if (isUnset(SESSION + "cookie.http-only")) {
            cookie.setHttpOnly(true);
        }
        if (isUnset(SESSION + "cookie.same-site")
                && cookie.getAttribute("SameSite") == null
                && !hasSameSiteSupplier()) {
            cookie.setAttribute("SameSite", "Lax");
        }
        // An id in the URL leaks through links, and its semicolon would be refused.
        if (isUnset(SESSION + "tracking-modes")) {
            container.setSessionTrackingModes(EnumSet.of(SessionTrackingMode.COOKIE));
        }
        // A container runs no filter for a path that no servlet is mapped to.
        String prefix = context.getEnvironment()
                .getProperty("spring.mvc.servlet.path", "/")
                .replaceFirst("/?$", "/");
        String[] outside = Stream.of(settings.page(), settings.logoutUrl())
                .filter(path -> !path.startsWith(prefix))
                .toArray(String[]::new);
        if (outside.length > 0) {
            container.addServlet("authzLogin", new HttpServlet() {}).addMapping(outside);
        }
    }

    private boolean isUnset(String key) {
        return !Binder.get(context.getEnvironment()).bind(key, String[].class).isBound();
    }

    /** By name, since the interface is in another package in each Boot line. */
    private boolean hasSameSiteSupplier() {
        ClassLoader loader = context.getClassLoader();
        return Stream.of(
                        "org.springframework.boot.web.server.servlet.CookieSameSiteSupplier",
                        "org.springframework.boot.web.servlet.server.CookieSameSiteSupplier")
                .filter(name -> ClassUtils.isPresent(name, loader))
                .map(name -> ClassUtils.resolveClassName(name, loader))
                .anyMatch(type -> context.getBeanNamesForType(type, true, false).length > 0);
    }
}
