package dev.authz.boot.servlet.internal.decision;

import dev.authz.boot.route.internal.RequestWithOwnAttributes;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.servlet.http.Part;
import java.io.BufferedReader;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** The request that a candidate's rules, beans and voters get. A call that would use up its body or change it throws. */
final class ReadOnlyRequest extends RequestWithOwnAttributes {
    private boolean refused;

    ReadOnlyRequest(HttpServletRequest request) {
        super(request);
    }

    /** Whether the candidate asked for something that it cannot have, so that its answer means nothing. */
    boolean hasRefused() {
        return refused;
    }

    private IllegalStateException refusal() {
        refused = true;
        return new IllegalStateException("A candidate may neither read a body nor change a request");
    }

    HttpServletResponse response() {
        return ImaginedRequest.proxy(HttpServletResponse.class, (proxy, method, arguments) -> {
            throw refusal();
        });
    }

    private HttpServletRequest withoutBody() {
        String type = Objects.toString(getContentType(), "").toLowerCase(Locale.ROOT);
        if (type.contains("multipart/")
                || (type.contains("x-www-form-urlencoded") && !getMethod().equals("GET"))) {
            throw refusal();
        }
        return (HttpServletRequest) getRequest();
    }

    @Override
    public @Nullable String getParameter(String name) {
        return withoutBody().getParameter(name);
    }

    @Override
    public String @Nullable [] getParameterValues(String name) {
        return withoutBody().getParameterValues(name);
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        return withoutBody().getParameterMap();
    }

    @Override
    public Enumeration<String> getParameterNames() {
        return withoutBody().getParameterNames();
    }

    @Override
    public ServletInputStream getInputStream() {
        throw refusal();
    }

    @Override
    public BufferedReader getReader() {
        throw refusal();
    }

    @Override
    public Collection<Part> getParts() {
        throw refusal();
    }

    @Override
    public Part getPart(String name) {
        throw refusal();
    }

    @Override
    public void setCharacterEncoding(String encoding) {
        throw refusal();
    }

    @Override
    public String changeSessionId() {
        throw refusal();
    }

    @Override
    public void login(String name, String password) {
        throw refusal();
    }

    @Override
    public void logout() {
        throw refusal();
    }

    @Override
    public HttpSession getSession() {
        return Objects.requireNonNull(getSession(true));
    }

    @Override
    public @Nullable HttpSession getSession(boolean create) {
        HttpSession session = super.getSession(false);
        if (session == null && create) {
            throw refusal();
        }
        if (session == null) {
            return null;
        }
        return ImaginedRequest.proxy(HttpSession.class, (proxy, method, arguments) -> {
            if (method.getReturnType() == void.class) {
                throw refusal();
            }
            return ReflectionUtils.invokeMethod(method, session, arguments);
        });
    }
}
