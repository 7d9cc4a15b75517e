package dev.authz.boot.login.internal;

import dev.authz.boot.servlet.internal.cors.CorsHeaders;
import dev.authz.boot.servlet.internal.reply.Replies;
import dev.authz.boot.servlet.internal.request.FilterStage;
import dev.authz.boot.servlet.internal.request.RequestPaths;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.Set;
import org.springframework.http.HttpStatus;

/** Refuses a state-changing request that a browser sent for another site, going by headers that a page cannot forge. */
record CrossSiteFilter(Set<String> trustedOrigins, Replies replies, CorsHeaders cors) implements FilterStage {
    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response, Next next)
            throws IOException, ServletException {
        if (!RequestPaths.mayBeArrival(request) || isAllowed(request)) {
            next.proceed(request, response);
        } else {
            cors.addHeaders(request, response);
            replies.refuse(request, response, HttpStatus.FORBIDDEN, "authz.cross-site");
        }
    }

    private boolean isAllowed(HttpServletRequest request) {
        String method = request.getMethod();
        if (method.equals("GET") || method.equals("HEAD") || method.equals("OPTIONS")) {
            return true;
        }
        String origin = request.getHeader("Origin");
        if (origin != null && trustedOrigins.contains(origin)) {
            return true;
        }
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null) {
            return site.equals("same-origin") || site.equals("none");
        }
        return origin == null || isOwn(origin, request);
    }

    private static boolean isOwn(String origin, HttpServletRequest request) {
        int separator = origin.indexOf("://");
        if (separator < 0) {
            return false;
        }
        String authority = origin.substring(separator + 3);
        String host = Objects.toString(request.getHeader("Host"), "");
        // The name and port are the forwarded ones where the application trusts those.
        String name = request.getServerName();
        int port = request.getServerPort();
        boolean usualPort = port == 80 || port == 443;
        if (host.equalsIgnoreCase(name) || host.regionMatches(true, 0, name + ":", 0, name.length() + 1)) {
            // A forwarded scheme alone resets the port, so one that the browser put in Host counts for more.
            if (host.equalsIgnoreCase(authority)
                    || host.equalsIgnoreCase(authority + (origin.startsWith("https:") ? ":443" : ":80"))) {
                return true;
            }
            if (usualPort && !host.equalsIgnoreCase(name) && !host.endsWith(":" + request.getLocalPort())) {
                return false;
            }
        } else {
            // Tomcat drops the port from this header.
            String forwarded =
                    Objects.toString(request.getHeader("X-Forwarded-Host"), "").replaceFirst("\\s*,.*", "");
            if (forwarded.startsWith(name + ":") && !forwarded.matches(".*:(80|443)")) {
                return authority.equalsIgnoreCase(forwarded);
            }
            // Where only the name is forwarded, the port is still our own.
            usualPort |= port == request.getLocalPort();
        }
        return (origin.startsWith("https:") || !request.isSecure())
                && (authority.equalsIgnoreCase(name + ":" + port) || (usualPort && authority.equalsIgnoreCase(name)));
    }
}
