package dev.authz.boot.security.internal;

import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.unpublished.internal.MatcherReading;
import dev.authz.boot.unpublished.internal.RequestMatchers;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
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
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.util.StringUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.util.UriUtils;

/**
 * Works out which requests one of Spring Security's matchers takes. It believes a matcher's reading only if the matcher agrees
 * with it on example requests. It runs no matcher of the application's.
 */
public final class Matchers {
    private static final Log log = LogFactory.getLog(Matchers.class);
    // The plain segments with which a regular expression starts, and the rest of it.
    private static final Pattern REGEX_PARTS =
            Pattern.compile("\\^?(?<start>(?:/[\\w-]+(?=/(?![?*{+])))*)(?<rest>.*)");

    private final MvcRoutes routes;
    private final MatcherProbe probe;
    // What a separate management port serves.
    private final Optional<UrlPattern> managed;
    private final Map<RequestMatcher, Region> known = Collections.synchronizedMap(new IdentityHashMap<>());

    Matchers(MvcRoutes routes, WebApplicationContext context) {
        this.routes = routes;
        this.probe = new MatcherProbe(routes, context);
        this.managed = !context.getEnvironment().containsProperty("management.server.port")
                ? Optional.empty()
                : Route.of(
                                Binder.get(context.getEnvironment())
                                        .bind("management.endpoints.web.base-path", String.class)
                                        .orElse("/actuator")
                                        .replaceFirst("/?$", "/**"),
                                List.of(),
                                "Actuator")
                        .map(Route::pattern);
    }

    public Region read(RequestMatcher matcher) {
        Region region = known.get(matcher);
        if (region == null) {
            try {
                region = regionOf(matcher);
            } catch (RuntimeException | LinkageError unreadable) {
                log.debug("A matcher of Spring Security's cannot be read", unreadable);
                region = Region.UNKNOWN;
            }
            known.put(matcher, region);
        }
        return region;
    }

    /** The URL, with its query, if this is a matcher that {@code permitAll()} on a login or logout has made. */
    public static Optional<String> loginUrlOf(RequestMatcher matcher) {
        return RequestMatchers.read(matcher) instanceof MatcherReading.LoginUrl login ? Optional.of(login.url()) : Optional.empty();
    }

    /** For that URL's path, with any query. */
    public static Region pathOf(String url) {
        return Region.exactly(
                List.of(MethodAndPattern.of(UriUtils.decode(url.replaceFirst("\\?.*", ""), StandardCharsets.UTF_8), null)));
    }

    private Region regionOf(RequestMatcher matcher) {
        if (matcher instanceof AnyRequestMatcher) {
            return Region.ALL;
        }
        MatcherReading reading = RequestMatchers.read(matcher);
        if (reading instanceof MatcherReading.AnyOf any) {
 return any.parts().stream().map(this::read).reduce(Region::or).orElseThrow();
        }
        if (reading instanceof MatcherReading.AllOf each) {
 List<Region> parts = each.parts().stream().map(this::read).toList();
            Region all = parts.stream().reduce(Region::and).orElseThrow();
            boolean hasPattern = parts.stream()
                    .anyMatch(part -> part.isExact()
                            && part.areas().stream()
                                    .noneMatch(area -> area.pattern().equals(MethodAndPattern.ALL.pattern())));
            return !all.isExact() && hasPattern ? new Region(all.areas(), Region.Fit.PARTLY, all.traits()) : all;
        }
        if (reading instanceof MatcherReading.NoEndpoints) {
            return checked(matcher, List.of(List.of()), List.of(), false);
        }
        if (reading instanceof MatcherReading.OfBoot boot) {
            return ofBoot(matcher, boot);
        }
        if (reading instanceof MatcherReading.ByPath path) {
            return ofPath(matcher, path);
        }
        if (reading instanceof MatcherReading.ByRegex regex) {
            Matcher parts = REGEX_PARTS.matcher(regex.regex());
            boolean plain = parts.matches()
                    && !parts.group("rest").replaceAll("\\([^()]*\\)", "").contains("|")
                    && !regex.ignoresCase();
            return new Region(
                    List.of(MethodAndPattern.around(plain ? parts.group("start") : "", regex.method())), Region.Fit.LOOSE, Set.of());
        }
        if (reading instanceof MatcherReading.ByDispatch dispatch) {
            List<MethodAndPattern> all = List.of(MethodAndPattern.of("/**", dispatch.method()));
            Region region = checked(matcher, List.of(all, List.of()), all, false);
            return switch (dispatch.type()) {
                case REQUEST -> region;
                case FORWARD, INCLUDE -> region.with(Region.Trait.FORWARDS);
                case ASYNC, ERROR -> region.with(Region.Trait.LATER_DISPATCHES);
            };
        }
        return reading instanceof MatcherReading.LoginUrl login
                ? new Region(pathOf(login.url()).areas(), Region.Fit.LOOSE, Set.of())
                : Region.UNKNOWN;
    }

    private Region ofPath(RequestMatcher matcher, MatcherReading.ByPath reading) {
        String written = reading.pattern();
        String path = written.startsWith("/") ? written : "/" + written;
        String method = reading.method();
        boolean mvc = reading.mvc();
        String servlet = StringUtils.hasText(reading.servletPath()) ? reading.servletPath() : mvc ? routes.servletPath() : "";
        List<MethodAndPattern> own;
        try {
            own = Stream.of(servlet + path, path)
                    .distinct()
                    .map(text -> MethodAndPattern.of(text, method))
                    .toList();
        } catch (IllegalArgumentException notOurSyntax) {
            return new Region(List.of(MethodAndPattern.around(servlet + path, method)), Region.Fit.LOOSE, Set.of());
        }
        // For these, Spring MVC's own matching surely differs from what the matcher falls back on.
        boolean findsHandlers = mvc && (!path.equals(written) || path.matches(".*(\\{\\*|\\*\\*.).*"));
        if (findsHandlers && !probe.mayFindHandlers()) {
            return new Region(own, Region.Fit.PARTLY, Set.of());
        }
        List<List<MethodAndPattern>> readings = new ArrayList<>(own.stream().map(List::of).toList());
        readings.add(own);
        readings.add(List.of(MethodAndPattern.of(inAnyCase(servlet + path), method)));
        if (!path.equals(written)) {
            readings.add(List.of());
        }
        Region region = checked(matcher, readings, own, findsHandlers);
        if (mvc && !region.isExact() && !findsHandlers && probe.mayFindHandlers()) {
            region = checked(matcher, readings, own, true);
        }
        return mvc ? asMvcMatches(region, own) : region;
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
    private Region asMvcMatches(Region region, List<MethodAndPattern> own) {
        Stream<MethodAndPattern> areas = Stream.concat(
                region.areas().stream(),
                own.stream()
                        .filter(area -> !region.areas().isEmpty()
                                && managed.filter(served -> EndpointCoverage.mayOverlap(served, area.pattern()))
                                        .isPresent()));
        return new Region(
                areas.flatMap(area -> routes.matching()
                                .spellingsOf(area.pattern())
                                .map(pattern -> new MethodAndPattern(pattern, area.method())))
                        .distinct()
                        .toList(),
                region.fit(),
                region.traits());
    }

    /** The first reading with which the matcher agrees, on examples around these areas. */
    private Region checked(RequestMatcher matcher, List<List<MethodAndPattern>> readings, List<MethodAndPattern> own, boolean findsHandlers) {
        List<MatcherProbe.Example> examples = probe.answers(matcher, own, findsHandlers);
        return readings.stream()
                .filter(areas -> examples.stream().allMatch(example -> example.taken() == example.isIn(areas)))
                .findFirst()
                .map(Region::exactly)
                .orElseGet(() ->
                        !own.isEmpty() && examples.stream().allMatch(example -> !example.taken() || example.isIn(own))
                                ? new Region(own, Region.Fit.PARTLY, Set.of())
                                : Region.UNKNOWN);
    }

    /** Boot's matchers make the ones that they ask at their first request, and keep them. So a copy gets that request. */
    private Region ofBoot(RequestMatcher matcher, MatcherReading.OfBoot reading) {
 RequestMatcher copy = RequestMatchers.copyOf(matcher);
 probe.touch(copy);
        boolean ownPort = RequestMatchers.delegateOf(copy).isEmpty();
        MatcherProbe asking = ownPort ? probe.onManagementPort() : probe;
        asking.touch(copy);
        Region region = read(RequestMatchers.delegateOf(copy).orElseThrow());
        List<MethodAndPattern> areas = region.areas();
        if (!region.isExact()
                || !asking.answers(copy, areas, false).stream()
                        .allMatch(example -> example.taken() == example.isIn(areas))) {
            return Region.UNKNOWN;
        }
        region = ownPort ? onOwnPort(areas) : region;
        return reading.endpoints() ? region.with(Region.Trait.ENDPOINTS) : region;
    }

    /** A pattern holds on both ports, which is the same only while the application serves nothing at those paths. */
    private Region onOwnPort(List<MethodAndPattern> found) {
        List<MethodAndPattern> areas = found.stream()
                .map(area -> MethodAndPattern.of(
                        area.pattern().text().replaceFirst("^" + Pattern.quote(routes.servletPath()) + "/?", "/"),
                        area.method()))
                .toList();
        boolean shared = Stream.concat(
                        routes.endpoints().stream(),
                        routes.otherServlets().stream()
                                .filter(servlet -> !servlet.pattern().text().startsWith("/**")))
                .anyMatch(route ->
                        areas.stream().anyMatch(area -> EndpointCoverage.mayOverlap(area.pattern(), route.pattern())));
        shared |= areas.stream()
                .anyMatch(area ->
                        routes.staticFiles().match(area.pattern(), EndpointCoverage::mayOverlap) != Truth.FALSE);
        return new Region(areas, shared ? Region.Fit.PARTLY : Region.Fit.EXACT, Set.of());
    }
}
