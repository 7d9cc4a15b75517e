package dev.authz.benchmarks;

import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.util.ServletRequestPathUtils;

/** The cheapest request that the peers can read, so that they are not charged for a mock's bookkeeping. */
final class BareRequest extends HttpServletRequestWrapper {
    private static final HttpServletRequest DEFAULTS = new MockHttpServletRequest();
    private static final HttpServletMapping MAPPING = DEFAULTS.getHttpServletMapping();

    private final Workload.Call call;
    private @Nullable Object parsedPath;

    BareRequest(Workload.Call call) {
        super(DEFAULTS);
        this.call = call;
    }

    @Override
    public String getMethod() {
        return call.method();
    }

    @Override
    public String getRequestURI() {
        return call.uri();
    }

    @Override
    public String getServletPath() {
        return call.uri();
    }

    @Override
    public HttpServletMapping getHttpServletMapping() {
        return MAPPING;
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        return name.equals(ServletRequestPathUtils.PATH_ATTRIBUTE) ? parsedPath : null;
    }

    @Override
    public void setAttribute(String name, Object value) {
        parsedPath = value;
    }
}
