package dev.authz.boot.servlet.internal.mvc;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.server.RequestPath;
import org.springframework.web.accept.ApiVersionStrategy;
import org.springframework.web.util.ServletRequestPathUtils;

/** How Spring MVC reads API versions. Only Spring 7 has them. */
record ApiVersions(ApiVersionStrategy strategy) {
    static final String BEAN = "mvcApiVersionStrategy";

    /** Null where the application has no versions. */
    static @Nullable ApiVersions of(ApplicationContext context) {
        return context.getBean(BEAN) instanceof ApiVersionStrategy strategy ? new ApiVersions(strategy) : null;
    }

    @Nullable
    String sentIn(HttpServletRequest request) {
        try {
            return strategy.resolveVersion(request);
        } catch (RuntimeException none) {
            return null;
        }
    }

    /** Whether the version is read from this segment, counted from the end: it is if another text there changes it. */
    boolean isReadFrom(HttpServletRequest request, int fromEnd) {
        String[] parts = request.getRequestURI().split("/", -1);
        if (fromEnd >= parts.length || !ServletRequestPathUtils.hasParsedRequestPath(request)) {
            return true;
        }
        parts[parts.length - fromEnd] += "0";
        String uri = String.join("/", parts);
        RequestPath parsed = ServletRequestPathUtils.getParsedRequestPath(request);
        if (!parsed.value().equals(request.getRequestURI())
                || !uri.startsWith(parsed.contextPath().value() + "/")) {
            return true;
        }
        RequestPath changed = RequestPath.parse(uri, parsed.contextPath().value());
        return !Objects.equals(sentIn(request), sentIn(new HttpServletRequestWrapper(request) {
            @Override
            public String getRequestURI() {
                return uri;
            }

            @Override
            public String getServletPath() {
                return uri.substring(getContextPath().length());
            }

            @Override
            public Object getAttribute(String name) {
                return name.equals(ServletRequestPathUtils.PATH_ATTRIBUTE) ? changed : super.getAttribute(name);
            }
        }));
    }

    /** One text for all spellings of a version, and the empty one for what is no version. */
    String canonical(String text) {
        try {
            return strategy.parseVersion(text).toString();
        } catch (RuntimeException noVersion) {
            return "";
        }
    }

    /** Such as 2, 2.0, v2 and v2.0.0. */
    List<String> usualSpellings(String text) {
        String full = canonical(text);
        return Stream.of(full, full.replaceFirst("\\.0$", ""), full.replaceFirst("(\\.0)+$", ""))
                .flatMap(bare -> Stream.of(bare, "v" + bare, "V" + bare))
                .filter(spelling -> !full.isEmpty() && canonical(spelling).equals(full))
                .toList();
    }
}
