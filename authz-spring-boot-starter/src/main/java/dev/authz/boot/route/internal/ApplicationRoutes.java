package dev.authz.boot.route.internal;

import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.UrlPattern;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/**
 * What the application serves, as the policy in force and its sources see it. Neither this interface nor any type that
 * it uses mentions servlets or Spring MVC, so another web stack could implement it.
 */
public interface ApplicationRoutes {
    /** The controller methods, functional routes and other handlers, with the application's own first. */
    List<Route> endpoints();

    /** The paths that the server gives to something other than the web framework. Their handlers are not known. */
    List<Route> otherServlets();

    /** The names of the handler mappings whose paths cannot be listed, and so are missing from the endpoints. */
    List<String> unlisted();

    /** Whether a real server runs the application. A test with a mock server may have loaded only some controllers. */
    boolean areComplete();

    /** The prefix that the server takes off before rules and routes see a path. It is empty at the root. */
    String contextPath();

    /** The prefix of every endpoint, such as {@code /api}, which a rule must include. It is empty at the root. */
    String servletPath();

    /** Whether a request for /a/ reaches the handler of /a. */
    boolean ignoresTrailingSlash();

    /** Orders mappings that all match a path. The one that would get the request comes first. */
    Comparator<String> preferenceFor(String path);

    /** Whether a pattern matches a static file. The caller supplies the test of whether two patterns share a path. */
    Truth matchesStaticFile(UrlPattern pattern, BiPredicate<UrlPattern, UrlPattern> overlap);

    /**
     * The segments of a route whose handler may take several spellings for one value, in a way that authz cannot work
     * out. The key is the segment's index, in ascending order, and the value is a phrase such as "{day} as a LocalDate".
     */
    Map<Integer, String> segmentsWithUnknownSpellings(Route route);
}
