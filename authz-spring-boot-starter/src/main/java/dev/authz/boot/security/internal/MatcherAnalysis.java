package dev.authz.boot.security.internal;

import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.unpublished.internal.RequestMatchers;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.util.StringUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.util.UriUtils;

/**
 * Works out which requests one of Spring Security's matchers takes. It believes a matcher's reading only if the matcher agrees
 * with it on example requests. It runs no matcher of the application's.
 */
public final class MatcherAnalysis {
    private static final Log log = LogFactory.getLog(MatcherAnalysis.class);
    // The plain segments with which a regular expression starts, and the rest of it.
    private static final Pattern REGEX_PARTS = Pattern.compile("\\^?(?<start>(?:/[\\w-]+(?=/(?![?*{+])))*)(?<rest>.*)");

    private final MvcRoutes routes;
    private final MatcherProbe probe;
    // What a separate management port serves.
    private final Optional<UrlPattern> managed;
    private final Map<RequestMatcher, MatchedRequests> known = Collections.synchronizedMap(new IdentityHashMap<>());

    MatcherAnalysis(MvcRoutes routes, WebApplicationContext context) {
        this.routes = routes;
        this.probe = new MatcherProbe(routes, context);
        this.managed = managementPathsIn(context.getEnvironment());
    }

    private static Optional<UrlPattern> managementPathsIn(Environment environment) {
        if (!environment.containsProperty("management.server.port")) {
            return Optional.empty();
        }
        String base = Binder.get(environment)
                .bind("management.endpoints.web.base-path", String.class)
                .orElse("/actuator");
        return Route.of(base.replaceFirst("/?$", "/**"), List.of(), "Actuator").map(Route::pattern);
    }

    public MatchedRequests read(RequestMatcher matcher) {
        MatchedRequests matched = known.get(matcher);
        if (matched == null) {
            try {
                matched = requestsOf(matcher);
            } catch (RuntimeException | LinkageError unreadable) {
                log.debug("A matcher of Spring Security's cannot be read", unreadable);
                matched = MatchedRequests.UNKNOWN;
            }
            known.put(matcher, matched);
        }
        return matched;
    }

    /** The URL, with its query, if this is a matcher that {@code permitAll()} on a login or logout has made. */
    public static Optional<String> loginUrlOf(RequestMatcher matcher) {
        return RequestMatchers.read(matcher) instanceof RequestMatchers.LoginUrl login
                ? Optional.of(login.url())
                : Optional.empty();
    }

    /** The requests for the URL's path, with any query. */
    public static MatchedRequests pathOf(String url) {
        return MatchedRequests.exactly(List.of(
                MethodAndPattern.of(UriUtils.decode(url.replaceFirst("\\?.*", ""), StandardCharsets.UTF_8), null)));
    }

    private MatchedRequests requestsOf(RequestMatcher matcher) {
        if (matcher instanceof AnyRequestMatcher) {
            return MatchedRequests.ALL;
        }
        RequestMatchers.MatcherKind reading = RequestMatchers.read(matcher);
        if (reading instanceof RequestMatchers.AnyOf any) {
            return any.parts().stream()
                    .map(this::read)
                    .reduce(MatchedRequests::or)
                    .orElseThrow();
        }
        if (reading instanceof RequestMatchers.AllOf each) {
            List<MatchedRequests> parts = each.parts().stream().map(this::read).toList();
            MatchedRequests all = parts.stream().reduce(MatchedRequests::and).orElseThrow();
            boolean hasPattern = parts.stream()
                    .anyMatch(part -> part.isExact()
                            && part.pairs().stream()
                                    .noneMatch(pair -> pair.pattern().equals(MethodAndPattern.ALL.pattern())));
            return !all.isExact() && hasPattern
                    ? new MatchedRequests(all.pairs(), MatchedRequests.Fit.PARTLY, all.traits())
                    : all;
        }
        if (reading instanceof RequestMatchers.NoEndpoints) {
            return checked(matcher, List.of(List.of()), List.of(), false);
        }
        if (reading instanceof RequestMatchers.OfBoot boot) {
            return ofBoot(matcher, boot);
        }
        if (reading instanceof RequestMatchers.ByPath path) {
            return ofPath(matcher, path);
        }
        if (reading instanceof RequestMatchers.ByRegex regex) {
            Matcher parts = REGEX_PARTS.matcher(regex.regex());
            boolean plain = parts.matches()
                    && !parts.group("rest").replaceAll("\\([^()]*\\)", "").contains("|")
                    && !regex.ignoresCase();
            return MatchedRequests.loosely(
                    List.of(MethodAndPattern.around(plain ? parts.group("start") : "", regex.method())));
        }
        if (reading instanceof RequestMatchers.ByDispatch dispatch) {
            List<MethodAndPattern> all = List.of(MethodAndPattern.of("/**", dispatch.method()));
            MatchedRequests matched = checked(matcher, List.of(all, List.of()), all, false);
            return switch (dispatch.type()) {
                case REQUEST -> matched;
                case FORWARD, INCLUDE -> matched.with(MatchedRequests.Trait.FORWARDS);
                case ASYNC, ERROR -> matched.with(MatchedRequests.Trait.LATER_DISPATCHES);
            };
        }
        return reading instanceof RequestMatchers.LoginUrl login
                ? MatchedRequests.loosely(pathOf(login.url()).pairs())
                : MatchedRequests.UNKNOWN;
    }

    private MatchedRequests ofPath(RequestMatcher matcher, RequestMatchers.ByPath reading) {
        String written = reading.pattern();
        String path = written.startsWith("/") ? written : "/" + written;
        String method = reading.method();
        boolean mvc = reading.mvc();
        String servlet =
                StringUtils.hasText(reading.servletPath()) ? reading.servletPath() : mvc ? routes.servletPath() : "";
        List<MethodAndPattern> own;
        try {
            own = Stream.of(servlet + path, path)
                    .distinct()
                    .map(text -> MethodAndPattern.of(text, method))
                    .toList();
        } catch (IllegalArgumentException notOurSyntax) {
            return MatchedRequests.loosely(List.of(MethodAndPattern.around(servlet + path, method)));
        }
        // For these, Spring MVC's own matching surely differs from what the matcher falls back on.
        boolean findsHandlers = mvc && (!path.equals(written) || path.matches(".*(\\{\\*|\\*\\*.).*"));
        if (findsHandlers && !probe.mayFindHandlers()) {
            return MatchedRequests.partly(own);
        }
        List<List<MethodAndPattern>> readings =
                new ArrayList<>(own.stream().map(List::of).toList());
        readings.add(own);
        readings.add(List.of(MethodAndPattern.of(inAnyCase(servlet + path), method)));
        if (!path.equals(written)) {
            readings.add(List.of());
        }
        MatchedRequests matched = checked(matcher, readings, own, findsHandlers);
        if (mvc && !matched.isExact() && !findsHandlers && probe.mayFindHandlers()) {
            matched = checked(matcher, readings, own, true);
        }
        return mvc ? asMvcMatches(matched, own) : matched;
    }

    private static String inAnyCase(String pattern) {
        List<String> segments = PatternParser.splitOutsideBraces(pattern, '/');
        return IntStream.range(0, segments.size())
                .mapToObj(i -> segments.get(i).matches("[\\w-]+")
                        ? "{segment" + i + ":(?i)" + segments.get(i) + "}"
                        : segments.get(i))
                .collect(Collectors.joining("/"));
    }

    /** Adds what the examples cannot show: a management port has no servlet path, and a handler may take a trailing slash. */
    private MatchedRequests asMvcMatches(MatchedRequests matched, List<MethodAndPattern> own) {
        List<MethodAndPattern> pairs = new ArrayList<>(matched.pairs());
        if (!matched.isEmpty() && managed.isPresent()) {
            own.stream()
                    .filter(pair -> EndpointCoverage.mayOverlap(managed.get(), pair.pattern()))
                    .forEach(pairs::add);
        }
        Set<MethodAndPattern> spelled = new LinkedHashSet<>();
        for (MethodAndPattern pair : pairs) {
            routes.matching()
                    .spellingsOf(pair.pattern())
                    .forEach(pattern -> spelled.add(new MethodAndPattern(pattern, pair.method())));
        }
        return new MatchedRequests(List.copyOf(spelled), matched.fit(), matched.traits());
    }

    /** The first reading with which the matcher agrees, on examples around these pairs. */
    private MatchedRequests checked(
            RequestMatcher matcher,
            List<List<MethodAndPattern>> readings,
            List<MethodAndPattern> own,
            boolean findsHandlers) {
        List<MatcherProbe.Example> examples = probe.answers(matcher, own, findsHandlers);
        for (List<MethodAndPattern> pairs : readings) {
            if (agree(examples, pairs)) {
                return MatchedRequests.exactly(pairs);
            }
        }
        boolean within = examples.stream().allMatch(example -> !example.taken() || example.isIn(own));
        return within && !own.isEmpty() ? MatchedRequests.partly(own) : MatchedRequests.UNKNOWN;
    }

    private static boolean agree(List<MatcherProbe.Example> examples, List<MethodAndPattern> pairs) {
        return examples.stream().allMatch(example -> example.taken() == example.isIn(pairs));
    }

    /** Boot's matchers build their delegate at the first request and keep it, so a copy gets our example request. */
    private MatchedRequests ofBoot(RequestMatcher matcher, RequestMatchers.OfBoot reading) {
        RequestMatcher copy = RequestMatchers.copyOf(matcher);
        probe.touch(copy);
        boolean ownPort = RequestMatchers.delegateOf(copy).isEmpty();
        MatcherProbe asking = ownPort ? probe.onManagementPort() : probe;
        asking.touch(copy);
        MatchedRequests matched = read(RequestMatchers.delegateOf(copy).orElseThrow());
        List<MethodAndPattern> pairs = matched.pairs();
        if (!matched.isExact() || !agree(asking.answers(copy, pairs, false), pairs)) {
            return MatchedRequests.UNKNOWN;
        }
        matched = ownPort ? onOwnPort(pairs) : matched;
        return reading.endpoints() ? matched.with(MatchedRequests.Trait.ENDPOINTS) : matched;
    }

    /** A pattern holds on both ports, which is the same only while the application serves nothing at those paths. */
    private MatchedRequests onOwnPort(List<MethodAndPattern> found) {
        String servletPath = "^" + Pattern.quote(routes.servletPath()) + "/?";
        List<MethodAndPattern> pairs = found.stream()
                .map(pair -> MethodAndPattern.of(pair.pattern().text().replaceFirst(servletPath, "/"), pair.method()))
                .toList();
        boolean shared = pairs.stream().anyMatch(pair -> isServedByApplication(pair.pattern()));
        return shared ? MatchedRequests.partly(pairs) : MatchedRequests.exactly(pairs);
    }

    private boolean isServedByApplication(UrlPattern pattern) {
        Stream<Route> servlets = routes.otherServlets().stream()
                .filter(servlet -> !servlet.pattern().text().startsWith("/**"));
        return Stream.concat(routes.endpoints().stream(), servlets)
                        .anyMatch(route -> EndpointCoverage.mayOverlap(pattern, route.pattern()))
                || routes.staticFiles().match(pattern, EndpointCoverage::mayOverlap) != Truth.FALSE;
    }
}
