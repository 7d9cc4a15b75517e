package dev.authz.boot.security.internal;

import dev.authz.boot.engine.internal.HeldObjects;
import dev.authz.boot.route.internal.Routes;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import jakarta.servlet.ServletContext;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.FilterInvocation;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** Tells whether a matcher of Spring Security's takes all requests of a route, none, or some. It runs none of the application's. */
record Matchers(Routes routes, Supplier<@Nullable ServletContext> servletContext) {
    // Its matchers have no getters that all versions share, and one of 6.5 keeps nothing but this description.
    private static final Pattern BY_PATH = Pattern.compile(
            "PathPattern \\[(?:(?<first>[A-Z]+) )?(?<whole>/[^\\[\\]]*)]|(?:Ant|Mvc) \\[pattern='(?<inner>[^']*)'(?:, (?<last>[A-Z]+))?]");

    private static final Pattern EXACT = Pattern.compile("ExactUrl \\[processUrl='(/[^?']*).*']");

    Truth match(RequestMatcher matcher, String method, UrlPattern route) {
        String type = matcher.getClass().getName();
        if (matcher instanceof AnyRequestMatcher) {
            return Truth.TRUE;
        }
        if (type.startsWith("org.springframework.boot.")) {
            return ask(matcher, method, route);
        }
        if (matcher instanceof OrRequestMatcher) {
            return HeldObjects.of(matcher).stream()
                    .map(part -> match((RequestMatcher) part, method, route))
                    .max(Comparator.naturalOrder())
                    .orElse(Truth.UNKNOWN);
        }
        String description = type.startsWith("org.springframework.security.") ? matcher.toString() : "";
        Matcher exact = EXACT.matcher(description);
        if (exact.matches()) {
            // It compares the query too.
            return match(exact.group(1), route).and(Truth.UNKNOWN);
        }
        if (description.matches("DispatcherTypeRequestMatcher\\{dispatcherType=(ERROR|FORWARD|INCLUDE|ASYNC),.*")) {
            return Truth.FALSE;
        }
        if (!BY_PATH.matcher(description).replaceAll("@").matches("@|Deferred \\[@(, @)*]")) {
            return Truth.UNKNOWN;
        }
        Matcher found = BY_PATH.matcher(description);
        Set<Truth> candidates = EnumSet.noneOf(Truth.class);
        while (found.find()) {
            String only = found.group(found.group("whole") != null ? "first" : "last");
            // The older matchers may or may not count the servlet path.
            candidates.add(
                    only != null && !only.equals(method)
                            ? Truth.FALSE
                            : found.group("whole") != null
                                    ? match(found.group("whole"), route)
                                    : routes.servletPath().isEmpty()
                                            ? match(found.group("inner"), route)
                                            : Truth.UNKNOWN);
        }
        return candidates.size() == 1 ? candidates.iterator().next() : Truth.UNKNOWN;
    }

    private static Truth match(String text, UrlPattern route) {
        try {
            UrlPattern pattern = PatternParser.parseMapping(text);
            return route.isLiteral()
                    ? Truth.of(pattern.matches(route.text()))
                    : covers(text, route.text())
                            ? Truth.TRUE
                            : EndpointCoverage.mayOverlap(pattern, route) ? Truth.UNKNOWN : Truth.FALSE;
        } catch (IllegalArgumentException notOurSyntax) {
            return Truth.UNKNOWN;
        }
    }

    private static boolean covers(String pattern, String route) {
        List<String> wanted = PatternParser.splitOutsideBraces(pattern, '/');
        List<String> given = PatternParser.splitOutsideBraces(route, '/');
        for (int i = 0; i < wanted.size(); i++) {
            if (isRest(wanted.get(i))) {
                return i == wanted.size() - 1;
            }
            if (i == given.size()
                    || !(wanted.get(i).equals(given.get(i))
                            || (wanted.get(i).matches("\\*|\\{\\w+}")
                                    && !isRest(given.get(i))
                                    && !given.get(i).isEmpty()))) {
                return false;
            }
        }
        return wanted.size() == given.size();
    }

    private static boolean isRest(String segment) {
        return segment.equals("**") || segment.startsWith("{*");
    }

    /** Boot's matchers take a path with all beneath it, so one example stands for a route that starts with fixed text. */
    private Truth ask(RequestMatcher matcher, String method, UrlPattern route) {
        String example = route.text().replaceAll("\\{[^/]*}|\\*+", "x");
        try {
            boolean matches = matcher.matches(
                    new FilterInvocation("", example, null, null, method, servletContext.get()).getHttpRequest());
            return matches && !(route.segments().get(0) instanceof Segment.Fixed) ? Truth.UNKNOWN : Truth.of(matches);
        } catch (RuntimeException needsARealRequest) {
            // By now it has made the matchers that it asks.
            return HeldObjects.of(matcher).stream()
                    .filter(RequestMatcher.class::isInstance)
                    .map(delegate -> match((RequestMatcher) delegate, method, route))
                    .reduce(Truth::agreed)
                    .orElse(Truth.UNKNOWN);
        }
    }
}
