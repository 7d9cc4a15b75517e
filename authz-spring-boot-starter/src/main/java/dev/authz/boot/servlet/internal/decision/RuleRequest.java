package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.servlet.internal.request.ReplayableForm;
import dev.authz.core.expression.internal.RequestView;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import org.springframework.web.util.WebUtils;

/** The request as a rule sees it. The sandbox lets a rule call only the methods that read. */
final class RuleRequest extends HttpServletRequestWrapper implements RequestView {
    private static final HttpSession NO_SESSION = (HttpSession) Proxy.newProxyInstance(
            HttpSession.class.getClassLoader(),
            new Class<?>[] {HttpSession.class},
            (proxy, called, arguments) -> switch (called.getName()) {
                case "isNew" -> true;
                case "getId", "toString" -> "";
                case "equals" -> proxy == arguments[0];
                case "setAttribute" ->
                    throw new IllegalStateException(
                            "There is no session. To make one, take the request and not its session");
                default -> ImaginedRequest.nothingOf(called.getReturnType());
            });

    private final HttpServletRequest live;

    RuleRequest(HttpServletRequest live) {
        super(live);
        this.live = live;
    }

    @Override
    public Object live() {
        return live;
    }

    @Override
    public HttpSession getSession() {
        return Objects.requireNonNullElse(live.getSession(false), NO_SESSION);
    }

    @Override
    public @Nullable HttpSession getSession(boolean create) {
        return create ? getSession() : live.getSession(false);
    }

    /** The posted fields that the handler can read only from the body. */
    private Map<String, String[]> unoffered() {
        return WebUtils.getNativeRequest(live, UntouchedRequest.class) == null
                ? ReplayableForm.keepBodyOf(live)
                : Map.of();
    }

    @Override
    public @Nullable String getParameter(String name) {
        String[] posted = unoffered().get(name);
        String first = live.getParameter(name);
        return first != null || posted == null ? first : posted[0];
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        String[] posted = unoffered().get(name);
        return StringUtils.concatenateStringArrays(live.getParameterValues(name), posted);
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        Map<String, String[]> posted = unoffered();
        Map<String, String[]> all = new LinkedHashMap<>(live.getParameterMap());
        posted.forEach((name, values) -> all.merge(name, values, StringUtils::concatenateStringArrays));
        return Collections.unmodifiableMap(all);
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return Collections.enumeration(getParameterMap().keySet());
    }
}
