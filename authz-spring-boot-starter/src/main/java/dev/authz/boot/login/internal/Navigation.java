package dev.authz.boot.login.internal;

import dev.authz.boot.servlet.internal.reply.Replies;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;

/** Tells a browser's navigation from its other requests, and remembers where one was going. */
final class Navigation {
    /** Stored data: the raw path after the context path, with its query. */
    private static final String ATTRIBUTE = "dev.authz.return-to";

    private static final int LONGEST_URL = 2_000;

    private Navigation() {}

    static boolean isNavigation(HttpServletRequest request) {
        String mode = request.getHeader("Sec-Fetch-Mode");
        return mode != null ? mode.equals("navigate") : Replies.wantsPage(request);
    }

    /** The URL of one of the application's paths. */
    static String url(HttpServletRequest request, String path) {
        return request.getContextPath() + UriUtils.encodePath(path, StandardCharsets.UTF_8);
    }

    /** The URI that the client asked for, before any forward or async dispatch. */
    static String originalUri(HttpServletRequest request) {
        return Objects.toString(original(request, "request_uri", request.getRequestURI()));
    }

    private static @Nullable Object original(HttpServletRequest request, String part, @Nullable String current) {
        for (String kept : List.of("jakarta.servlet.async.", "jakarta.servlet.forward.")) {
            if (request.getAttribute(kept + "request_uri") != null) {
                return request.getAttribute(kept + part);
            }
        }
        return current;
    }

    static void remember(HttpServletRequest request) {
        String destination = request.getHeader("Sec-Fetch-Dest");
        if (!request.getMethod().equals("GET") || (destination != null && !destination.equals("document"))) {
            return;
        }
        Object contextPath = original(request, "context_path", request.getContextPath());
        Object query = original(request, "query_string", request.getQueryString());
        String path =
                originalUri(request).substring(Objects.toString(contextPath, "").length());
        String url = query == null ? path : path + "?" + query;
        if (isLocal(url)) {
            request.getSession().setAttribute(ATTRIBUTE, url);
        }
    }

    /** Takes the remembered URL out of the session. */
    static Optional<String> resume(HttpServletRequest request) {
        HttpSession session = request.getSession(false);
        if (session == null || !(session.getAttribute(ATTRIBUTE) instanceof String url)) {
            return Optional.empty();
        }
        session.removeAttribute(ATTRIBUTE);
        return Optional.of(url).filter(Navigation::isLocal).map(local -> request.getContextPath() + local);
    }

    /** Browsers read both //host and /\host as another site. */
    private static boolean isLocal(String url) {
        return url.length() <= LONGEST_URL && url.matches("/(?![/\\\\])[!-~]*");
    }
}
