package dev.authz.boot.servlet.internal.mvc;

import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.web.accept.ApiVersionStrategy;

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
