package dev.authz.boot.security.internal;

import dev.authz.boot.engine.internal.HeldObjects;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import java.lang.reflect.Modifier;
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
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.security.web.util.matcher.AndRequestMatcher;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.util.UriUtils;

/**
 * Reads the matchers of Spring Security's. They have no getters that all versions share, so it goes by their descriptions,
 * and believes a reading only if the matcher agrees with it on examples. It runs no matcher of the application's.
 */
public final class Matchers {
    private static final Log log = LogFactory.getLog(Matchers.class);
    private static final String METHOD = "(?:, (?<method>[A-Z]+))?]";
    private static final List<Pattern> BY_PATH = Stream.of(
                    "PathPattern \\[(?:(?<method>[A-Z]+) )?(?<servlet>)(?<path>/.*)]",
                    "Deferred \\[Mvc \\[pattern='(?<path>.*?)'(?<servlet>)" + METHOD + ", Ant .*",
                    "(?:Ant|Mvc) \\[pattern='(?<path>.*?)'(?:, servletPath='(?<servlet>.*?)')?" + METHOD)
            .map(Pattern::compile)
            .toList();
    private static final Pattern BY_REGEX =
            Pattern.compile("Regex \\[pattern='\\^?(?<start>(?:/[\\w-]+(?=/[^?*{+]))*)(?<rest>.*)'" + METHOD);
    private static final Pattern BY_URL = Pattern.compile("ExactUrl \\[processUrl='(/.*)']");
    private static final Pattern BY_DISPATCH =
            Pattern.compile("DispatcherTypeRequestMatcher\\{dispatcherType=(\\w+), httpMethod=(\\w+)}");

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
        Matcher url = BY_URL.matcher(descriptionOf(matcher));
        return url.matches() ? Optional.of(url.group(1)) : Optional.empty();
    }

    /** For that URL's path, with any query. */
    public static Region pathOf(String url) {
        return Region.exactly(
                List.of(Area.of(UriUtils.decode(url.replaceFirst("\\?.*", ""), StandardCharsets.UTF_8), null)));
    }

    private static String descriptionOf(RequestMatcher matcher) {
        return matcher.getClass().getName().startsWith("org.springframework.security.") ? matcher.toString() : "";
    }

    private static Stream<RequestMatcher> partsOf(RequestMatcher matcher) {
        return HeldObjects.of(matcher).stream()
                .filter(RequestMatcher.class::isInstance)
                .map(RequestMatcher.class::cast);
    }

    private Region regionOf(RequestMatcher matcher) {
        if (matcher instanceof AnyRequestMatcher) {
            return Region.ALL;
        }
        if (matcher instanceof OrRequestMatcher) {
            return partsOf(matcher).map(this::read).reduce(Region::or).orElseThrow();
        }
        if (matcher instanceof AndRequestMatcher) {
            List<Region> parts = partsOf(matcher).map(this::read).toList();
            Region all = parts.stream().reduce(Region::and).orElseThrow();
            boolean hasPattern = parts.stream()
                    .anyMatch(part -> part.isExact()
                            && part.areas().stream()
                                    .noneMatch(area -> area.pattern().equals(Area.ALL.pattern())));
            return !all.isExact() && hasPattern ? new Region(all.areas(), Region.Fit.PARTLY, all.traits()) : all;
        }
        if (matcher.getClass()
                .getName()
                .matches("org\\.springframework\\.boot\\..*\\.(Endpoint|Path|StaticResource)Request\\$.*")) {
            // Its one lambda stands for no endpoints.
            return matcher.getClass().isSynthetic()
                    ? checked(matcher, List.of(List.of()), List.of(), false)
                    : ofBoot(matcher);
        }
        String description = descriptionOf(matcher);
        Optional<Matcher> byPath = BY_PATH.stream()
                .map(form -> form.matcher(description))
                .filter(Matcher::matches)
                .findFirst();
        if (byPath.isPresent()) {
            return ofPath(matcher, byPath.get(), description.matches("(Deferred|Mvc).*"));
        }
        Matcher regex = BY_REGEX.matcher(description);
        if (regex.matches()) {
            boolean plain = !regex.group("rest").replaceAll("\\([^()]*\\)", "").contains("|")
                    && HeldObjects.of(matcher).stream()
                            .anyMatch(part ->
                                    part instanceof Pattern held && (held.flags() & Pattern.CASE_INSENSITIVE) == 0);
            return new Region(
                    List.of(Area.around(plain ? regex.group("start") : "", regex.group("method"))),
                    Region.Fit.LOOSE,
                    Set.of());
        }
        Matcher dispatch = BY_DISPATCH.matcher(description);
        if (dispatch.matches()) {
            List<Area> all = List.of(Area.of("/**", dispatch.group(2).equals("null") ? null : dispatch.group(2)));
            Region region = checked(matcher, List.of(all, List.of()), all, false);
            return dispatch.group(1).equals("REQUEST")
                    ? region
                    : region.with(
                            dispatch.group(1).matches("FORWARD|INCLUDE")
                                    ? Region.Trait.FORWARDS
                                    : Region.Trait.LATER_DISPATCHES);
        }
        return loginUrlOf(matcher)
                .map(url -> new Region(pathOf(url).areas(), Region.Fit.LOOSE, Set.of()))
                .orElse(Region.UNKNOWN);
    }

    private Region ofPath(RequestMatcher matcher, Matcher described, boolean mvc) {
        String written = described.group("path");
        String path = written.startsWith("/") ? written : "/" + written;
        String method = described.group("method");
        String servlet = StringUtils.hasText(described.group("servlet"))
                ? described.group("servlet")
                : mvc ? routes.servletPath() : "";
        List<Area> own;
        try {
            own = Stream.of(servlet + path, path)
                    .distinct()
                    .map(text -> Area.of(text, method))
                    .toList();
        } catch (IllegalArgumentException notOurSyntax) {
            return new Region(List.of(Area.around(servlet + path, method)), Region.Fit.LOOSE, Set.of());
        }
        // For these, Spring MVC's own matching surely differs from what the matcher falls back on.
        boolean findsHandlers = mvc && (!path.equals(written) || path.matches(".*(\\{\\*|\\*\\*.).*"));
        if (findsHandlers && !probe.mayFindHandlers()) {
            return new Region(own, Region.Fit.PARTLY, Set.of());
        }
        List<List<Area>> readings = new ArrayList<>(own.stream().map(List::of).toList());
        readings.add(own);
        readings.add(List.of(Area.of(inAnyCase(servlet + path), method)));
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
    private Region asMvcMatches(Region region, List<Area> own) {
        Stream<Area> areas = Stream.concat(
                region.areas().stream(),
                own.stream()
                        .filter(area -> !region.areas().isEmpty()
                                && managed.filter(served -> EndpointCoverage.mayOverlap(served, area.pattern()))
                                        .isPresent()));
        return new Region(
                areas.flatMap(area -> routes.matching()
                                .spellingsOf(area.pattern())
                                .map(pattern -> new Area(pattern, area.method())))
                        .distinct()
                        .toList(),
                region.fit(),
                region.traits());
    }

    /** The first reading with which the matcher agrees, on examples around these areas. */
    private Region checked(RequestMatcher matcher, List<List<Area>> readings, List<Area> own, boolean findsHandlers) {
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
    private Region ofBoot(RequestMatcher matcher) {
        RequestMatcher copy = new SpringObjenesis().newInstance(matcher.getClass());
        ReflectionUtils.doWithFields(
                matcher.getClass(),
                field -> field.set(copy, field.get(matcher)),
                field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible());
        probe.touch(copy);
        boolean ownPort = partsOf(copy).findAny().isEmpty();
        MatcherProbe asking = ownPort ? probe.onManagementPort() : probe;
        asking.touch(copy);
        Region region = read(partsOf(copy).findFirst().orElseThrow());
        List<Area> areas = region.areas();
        if (!region.isExact()
                || !asking.answers(copy, areas, false).stream()
                        .allMatch(example -> example.taken() == example.isIn(areas))) {
            return Region.UNKNOWN;
        }
        region = ownPort ? onOwnPort(areas) : region;
        return matcher.getClass().getName().contains("EndpointRequest") ? region.with(Region.Trait.ENDPOINTS) : region;
    }

    /** A pattern holds on both ports, which is the same only while the application serves nothing at those paths. */
    private Region onOwnPort(List<Area> found) {
        List<Area> areas = found.stream()
                .map(area -> Area.of(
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
