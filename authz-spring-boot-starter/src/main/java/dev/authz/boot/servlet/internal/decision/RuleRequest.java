package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.servlet.internal.request.ReplayableForm;
import dev.authz.core.expression.internal.RequestView;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpSession;
import java.util.Enumeration;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;
import org.springframework.web.util.WebUtils;

/** The request as a rule sees it. The sandbox lets a rule call only the methods that read. */
final class RuleRequest extends HttpServletRequestWrapper implements RequestView {
    private static final HttpSession NO_SESSION =
            ImaginedRequest.proxy(HttpSession.class, (proxy, called, arguments) -> switch (called.getName()) {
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

    /** A field that the handler can read from the body and not as a parameter has no one value, so reading it denies. A null name stands for all fields. */
    private HttpServletRequest reading(@Nullable String name) {
        Set<String> unoffered = WebUtils.getNativeRequest(live, ReadOnlyRequest.class) == null
                ? ReplayableForm.keepBodyOf(live)
                : Set.of();
        if (name == null ? !unoffered.isEmpty() : unoffered.contains(name)) {
            throw new IllegalStateException(
                    "An earlier filter has taken the form's body, and does not offer a field that the rule reads. Have its wrapper offer the fields as parameters");
        }
        return live;
    }

    @Override
    public @Nullable String getParameter(String name) {
        String first = reading(name).getParameter(name);
        // Spring MVC asks for all the values.
        if (first == null && !ObjectUtils.isEmpty(live.getParameterValues(name))) {
            throw new IllegalStateException(
                    "An earlier filter's wrapper offers a field in getParameterValues and not in getParameter. Have it override both");
        }
        return first;
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        return reading(name).getParameterValues(name);
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        return reading(null).getParameterMap();
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return reading(null).getParameterNames();
    }
}
