package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.route.internal.ConvertedVariables;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import dev.authz.core.text.internal.Limits;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.UriComponentsBuilder;

/** The spellings of those segments of a path that Spring MVC reads as a number, UUID, enum, truth value or API version. */
final class ValueSpellings {
    /**
     * The spellings of one segment's value.
     *
     * @param all the request's own, and those that a rule names
     * @param usual those that a regex or a wildcard such as v2* may mean
     * @param canonical the request's own where a rule names that, or where there is no one canonical spelling
     */
    record OfSegment(int index, Set<String> all, List<String> usual, String canonical) {
        Stream<String> withUsual() {
            return Stream.concat(all.stream(), usual.stream()).distinct();
        }
    }

    /**
     * A segment of a mapping whose variables Spring MVC converts.
     *
     * @param index counted from the end of the path if it is negative
     * @param literals the texts that rules name, by their canonical spelling
     */
    private record ConvertedSegment(
            int index, UnaryOperator<String> canonical, Map<String, Set<String>> literals, boolean ofEnum) {}

    private record Mapping(Method method, Class<?> type, String pattern) {}

    /** What has been worked out for one version of the rules. */
    private static final class Cache {
        final Map<Mapping, List<ConvertedSegment>> convertedSegments = new ConcurrentHashMap<>();
        volatile @Nullable Map<String, Set<String>> versions;
    }

    private final MvcRoutes routes;
    private final ConversionService conversions;
    private final @Nullable ApiVersions versions;
    private volatile Map.Entry<WeakReference<RuleSet>, Cache> latest =
            Map.entry(new WeakReference<>(null), new Cache());

    ValueSpellings(MvcRoutes routes, ConversionService conversions, @Nullable ApiVersions versions) {
        this.routes = routes;
        this.conversions = conversions;
        this.versions = versions;
    }

    List<OfSegment> of(HttpServletRequest request, Object handler, String path, RuleSet rules) {
        if (!(request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE) instanceof String matched)) {
            return List.of();
        }
        String mapped = path.endsWith("/") ? matched : withoutFinalSlash(matched);
        String version = versions == null ? null : versions.sentIn(request);
        if (version == null && mapped.indexOf('{') < 0) {
            return List.of();
        }
        Cache cache = cacheFor(rules);
        String[] parts = UrlPattern.split(path);
        List<OfSegment> found = new ArrayList<>();
        if (handler instanceof HandlerMethod method) {
            Mapping mapping =
                    new Mapping(method.getMethod(), method.getBeanType(), servletPath(request, parts) + mapped);
            for (ConvertedSegment converted : cache.convertedSegments.computeIfAbsent(
                    mapping, unused -> convertedSegments(method, mapping.pattern(), rules))) {
                int index = Math.floorMod(converted.index(), parts.length);
                String canonical = converted.canonical().apply(parts[index]);
                Set<String> named = converted.literals().getOrDefault(canonical, Set.of());
                List<String> usual = converted.ofEnum() ? usualSpellings(canonical, converted.canonical()) : List.of();
                add(found, index, parts[index], named, usual, named.contains(parts[index]) ? parts[index] : canonical);
            }
        }
        for (int i = 0; versions != null && version != null && i < parts.length; i++) {
            if (parts[i].equals(version)
                    && !versions.canonical(version).isEmpty()
                    && !isWritten(version, i, servletPath(request, parts) + mapped)
                    && versions.isReadFrom(request, parts.length - i)) {
                Map<String, Set<String>> literals =
                        cache.versions != null ? cache.versions : byValue(rules.rules().stream(), versions::canonical);
                cache.versions = literals;
                Set<String> named = literals.getOrDefault(versions.canonical(version), Set.of());
                add(found, i, version, named, versions.usualSpellings(version), version);
            }
        }
        return found;
    }

    /** Whether the mapping has this text at this segment, so that no other spelling reaches its handler. */
    private static boolean isWritten(String text, int index, String mapping) {
        List<String> written = PatternParser.splitOutsideBraces(mapping.substring(1), '/');
        return index < written.size() && written.get(index).equals(text);
    }

    private static List<String> usualSpellings(String constant, UnaryOperator<String> canonical) {
        String lower = constant.toLowerCase(Locale.ROOT);
        return Stream.of(lower, lower.replace('_', '-'), StringUtils.capitalize(lower))
                .distinct()
                .filter(text -> !text.equals(constant) && canonical.apply(text).equals(constant))
                .toList();
    }

    private static void add(
            List<OfSegment> found, int index, String own, Set<String> named, List<String> usual, String canonical) {
        if (!own.equals(canonical) || !usual.isEmpty() || named.size() > (named.contains(own) ? 1 : 0)) {
            Set<String> all = new LinkedHashSet<>(named);
            all.addAll(List.of(own, canonical));
            found.add(new OfSegment(index, all, usual, canonical));
        }
    }

    private Cache cacheFor(RuleSet rules) {
        Map.Entry<WeakReference<RuleSet>, Cache> cache = latest;
        if (!cache.getKey().refersTo(rules)) {
            cache = Map.entry(new WeakReference<>(rules), new Cache());
            latest = cache;
        }
        return cache.getValue();
    }

    /** The segments of the path that lie before those which Spring MVC matches. */
    private static String servletPath(HttpServletRequest request, String[] parts) {
        if (!ServletRequestPathUtils.hasCachedPath(request)) {
            return "";
        }
        String within = ServletRequestPathUtils.getCachedPathValue(request);
        int own = StringUtils.countOccurrencesOf(
                parts[parts.length - 1].isEmpty() ? within : withoutFinalSlash(within), "/");
        return own >= parts.length ? "" : "/*".repeat(parts.length - own);
    }

    private static String withoutFinalSlash(String path) {
        return path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }

    private List<ConvertedSegment> convertedSegments(HandlerMethod handler, String mapping, RuleSet rules) {
        UrlPattern pattern = Route.of(mapping, List.of(), handler.toString())
                .map(Route::pattern)
                .orElse(null);
        if (pattern == null) {
            return List.of();
        }
        ConvertedVariables variables = routes.convertedBy(handler, pattern);
        List<String> written = PatternParser.splitOutsideBraces(pattern.text().substring(1), '/');
        List<ConvertedSegment> convertedSegments = new ArrayList<>();
        boolean fromEnd = false;
        for (int i = 0; i < written.size(); i++) {
            Segment segment = pattern.segments().get(i);
            String template = written.get(i);
            fromEnd |= segment instanceof Segment.Many;
            if (!(segment instanceof Segment.Many)
                    && variables.in(template).findAny().isPresent()
                    && variables.isUnderstood(template)) {
                UnaryOperator<String> canonical = text -> canonical(text, segment, template, variables);
                Stream<CompiledRule> near = rules.candidates(pattern.segments(), HttpMethods.ALL, steps -> {}).stream()
                        .map(RuleEntry::rule);
                convertedSegments.add(new ConvertedSegment(
                        fromEnd ? i - written.size() : i,
                        canonical,
                        byValue(near, canonical),
                        variables.in(template).anyMatch(Class::isEnum)));
            }
        }
        return convertedSegments;
    }

    private static Map<String, Set<String>> byValue(Stream<CompiledRule> rules, UnaryOperator<String> canonical) {
        Set<CompiledRule> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        return rules.filter(seen::add)
                .flatMap(CompiledRule::literals)
                .distinct()
                .filter(text -> !text.isEmpty() && !text.contains("/"))
                .collect(Collectors.groupingBy(canonical, Collectors.toSet()));
    }

    /** The segment with each converted variable in its canonical spelling. Text that cannot be read stays as it is. */
    private String canonical(String text, Segment segment, String template, ConvertedVariables variables) {
        if (!segment.matches(text, 0, text.length())) {
            return text;
        }
        Map<String, String> values = new HashMap<>();
        segment.capture(text, values);
        Map<String, String> plain = new HashMap<>(values);
        plain.replaceAll((name, value) -> variables.types().containsKey(name)
                ? canonical(value, Objects.requireNonNull(variables.types().get(name)))
                : value);
        return plain.equals(values)
                ? text
                : UriComponentsBuilder.newInstance()
                        .pathSegment(template)
                        .buildAndExpand(plain)
                        .getPathSegments()
                        .get(0);
    }

    private String canonical(String text, TypeDescriptor type) {
        String plain = spell(text, type);
        // A converter of the application's may read codes, and not what the value prints.
        return plain != null && plain.equals(spell(plain, type)) ? plain : text;
    }

    private @Nullable String spell(String text, TypeDescriptor type) {
        Object value;
        try {
            value = conversions.convert(text, TypeDescriptor.valueOf(String.class), type);
        } catch (ConversionException unreadable) {
            return null;
        }
        if ((value instanceof Double || value instanceof Float) && Double.isFinite(((Number) value).doubleValue())) {
            value = new BigDecimal(value.toString());
        }
        if (value instanceof BigDecimal decimal) {
            BigDecimal bare = decimal.stripTrailingZeros();
            return Math.abs(bare.scale()) > Limits.PATTERN_LENGTH ? bare.toString() : bare.toPlainString();
        }
        return value instanceof Enum<?> constant ? constant.name() : Objects.toString(value, null);
    }
}
