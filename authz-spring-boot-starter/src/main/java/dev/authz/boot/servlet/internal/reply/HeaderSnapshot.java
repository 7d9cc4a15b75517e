package dev.authz.boot.servlet.internal.reply;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The headers that a reply had before the application's handler ran, so that a denial carries none of its result's. */
public final class HeaderSnapshot {
    private @Nullable List<Map.Entry<String, Collection<String>>> headers;
    private Point reached = Point.START;

    /** The places on the way to the first handler. A servlet other than Spring MVC's has only that of the rules. */
    public enum Point {
        START,
        RULES,
        BEFORE_INTERCEPTORS,
        AFTER_INTERCEPTORS
    }

    /** Keeps what filters and interceptors have set by now, unless the request has been this far before. */
    public void take(Point point, HttpServletResponse response) {
        if (point.compareTo(reached) <= 0 && (point != Point.RULES || headers != null)) {
            return;
        }
        reached = point;
        List<Map.Entry<String, Collection<String>>> taken = new ArrayList<>();
        for (String name : response.getHeaderNames()) {
            taken.add(Map.entry(name, List.copyOf(response.getHeaders(name))));
        }
        headers = taken;
    }

    /** Empties the reply, and puts those headers back. A session that has begun meanwhile keeps its cookie. */
    public void restore(HttpServletRequest request, HttpServletResponse response) {
        List<Map.Entry<String, Collection<String>>> before = headers;
        if (before == null || !Replies.canAnswer(request, response)) {
            return;
        }
        headers = null;
        HttpSession session = request.getSession(false);
        List<String> cookies = response.getHeaders("Set-Cookie").stream()
                .filter(cookie -> session != null && cookie.contains(session.getId()))
                .toList();
        response.reset();
        for (Map.Entry<String, Collection<String>> header : before) {
            Iterator<String> values = header.getValue().iterator();
            if (values.hasNext()) {
                response.setHeader(header.getKey(), values.next());
            }
            values.forEachRemaining(value -> response.addHeader(header.getKey(), value));
        }
        cookies.stream()
                .filter(cookie -> !response.getHeaders("Set-Cookie").contains(cookie))
                .forEach(cookie -> response.addHeader("Set-Cookie", cookie));
    }
}
