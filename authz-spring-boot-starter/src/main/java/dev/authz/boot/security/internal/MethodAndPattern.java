package dev.authz.boot.security.internal;

import dev.authz.core.path.internal.PathReader;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.Segment;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one pattern and one HTTP method. As in Spring Security, GET does not include HEAD.
 *
 * @param method null for all
 */
public record MethodAndPattern(UrlPattern pattern, @Nullable String method) {
    public static final MethodAndPattern ALL = of("/**", null);

    private static final List<String> VALUES = List.of(
            "x",
            "1",
            "12",
            "1234",
            "ab",
            "abc",
            "X",
            "v1",
            "x.js",
            "2020-01-01",
            "00000000-0000-0000-0000-000000000000");
    private static final int MOST_RESTS = 3;
    private static final Pattern SEGMENT = Pattern.compile("[^/]+");

    /** Throws IllegalArgumentException for a pattern that a rule cannot have. */
    static MethodAndPattern of(String pattern, @Nullable String method) {
        if (pattern.matches("(?s)\\s.*|.*\\s")
                || pattern.replaceAll("\\{[^/]*}", "").matches("(?s).*,([\\s/].*|)")) {
            throw new IllegalArgumentException("A document would read " + pattern + " otherwise");
        }
        return new MethodAndPattern(PatternParser.parse(pattern, PathReader.STRICT), method);
    }

    /** All requests beneath the plain segments that a pattern starts with. */
    static MethodAndPattern around(String pattern, @Nullable String method) {
        String start = Stream.of(pattern.split("/"))
                .filter(segment -> !segment.isEmpty())
                .takeWhile(segment -> segment.matches("[\\w-]+"))
                .map(segment -> "/" + segment)
                .collect(Collectors.joining());
        return of(start + "/**", method);
    }

    /** The method as a rule lists it, which is empty for all methods. */
    public List<String> methods() {
        return method == null ? List.of() : List.of(method);
    }

    boolean matches(String otherMethod, String path) {
        return (method == null || method.equals(otherMethod)) && pattern.matches(path);
    }

    /** Paths that the pattern matches, and their near misses. */
    Stream<String> examples() {
        List<String> paths = new ArrayList<>();
        for (String rest : List.of("", "/x", "/x/y")) {
            String path = example(rest);
            paths.addAll(List.of(path, path + "/", path + "/x", path + "x", path + ".x", "/x" + path));
            paths.addAll(List.of(path.replaceFirst("/[^/]*$", ""), path.replaceFirst("[^/]*$", "")));
            // One segment at a time goes into capitals, since a servlet's path must keep its case.
            Matcher segment = SEGMENT.matcher(path);
            while (segment.find()) {
                String capitals = segment.group().toUpperCase(Locale.ROOT);
                paths.add(path.substring(0, segment.start()) + capitals + path.substring(segment.end()));
            }
        }
        return paths.stream().map(path -> ("/" + path).replaceAll("//+", "/")).distinct();
    }

    private String example(String rest) {
        return pattern.segments().stream()
                .map(segment -> segment instanceof Segment.Many ? rest : "/" + textFor(segment))
                .collect(Collectors.joining());
    }

    private static String textFor(Segment segment) {
        return segment.example()
                .or(() -> VALUES.stream()
                        .filter(text -> segment.matches(text, 0, text.length()))
                        .findFirst())
                .orElse("x");
    }

    /** What lies in both, in the other's words where there is a choice. Empty if patterns cannot say it. */
    Optional<List<MethodAndPattern>> shared(MethodAndPattern other) {
        if ((method != null && other.method != null && !method.equals(other.method))
                || !EndpointCoverage.mayOverlap(pattern, other.pattern)) {
            return Optional.of(List.of());
        }
        if (rests() > MOST_RESTS || other.rests() > MOST_RESTS) {
            return Optional.empty();
        }
        try {
            List<MethodAndPattern> found = shared(segments(), other.segments())
                    .distinct()
                    .map(text -> of(text, method != null ? method : other.method))
                    .map(pair -> pair.withoutSlashUnlessIn(this, other))
                    .toList();
            boolean agrees = Stream.concat(Stream.of(this, other), found.stream())
                    .flatMap(MethodAndPattern::examples)
                    .allMatch(path -> (pattern.matches(path) && other.pattern.matches(path))
                            == found.stream().anyMatch(pair -> pair.pattern.matches(path)));
            return agrees ? Optional.of(found) : Optional.empty();
        } catch (IllegalArgumentException noOnePattern) {
            return Optional.empty();
        }
    }

    private long rests() {
        return pattern.segments().stream()
                .filter(Segment.Many.class::isInstance)
                .count();
    }

    /** A * that has come to stand last also takes a trailing slash, where a variable does not. */
    private MethodAndPattern withoutSlashUnlessIn(MethodAndPattern one, MethodAndPattern other) {
        String slashed = example("").replaceFirst("[^/]*$", "");
        return !pattern.text().endsWith("/*") || (one.pattern.matches(slashed) && other.pattern.matches(slashed))
                ? this
                : of(pattern.text().replaceFirst("\\*$", "{segment}"), method);
    }

    private List<String> segments() {
        return PatternParser.splitOutsideBraces(pattern.text().substring(1), '/');
    }

    private static Stream<String> shared(List<String> one, List<String> other) {
        if (one.size() == 1 && isRest(one.get(0))) {
            return Stream.of(other.stream().map(segment -> "/" + segment).collect(Collectors.joining()));
        }
        if (other.size() == 1 && isRest(other.get(0))) {
            return shared(other, one);
        }
        if (one.isEmpty() || other.isEmpty()) {
            return one.size() == other.size() ? Stream.of("") : Stream.empty();
        }
        List<String> oneOn = one.subList(1, one.size());
        List<String> otherOn = other.subList(1, other.size());
        if (isRest(one.get(0)) && isRest(other.get(0))) {
            return Stream.concat(shared(oneOn, other), shared(one, otherOn))
                    .map(rest -> rest.startsWith("/**") ? rest : "/**" + rest);
        }
        if (isRest(one.get(0))) {
            return Stream.concat(shared(oneOn, other), shared(one, otherOn).map(rest -> "/" + other.get(0) + rest));
        }
        if (isRest(other.get(0))) {
            return Stream.concat(shared(one, otherOn), shared(oneOn, other).map(rest -> "/" + one.get(0) + rest));
        }
        return shared(one.get(0), other.get(0)).stream()
                .flatMap(first -> shared(oneOn, otherOn).map(rest -> "/" + first + rest));
    }

    private static Optional<String> shared(String one, String other) {
        UrlPattern first = PatternParser.parseMapping("/" + one);
        UrlPattern second = PatternParser.parseMapping("/" + other);
        if (first.isLiteral() || second.isLiteral()) {
            return second.isLiteral()
                    ? Optional.of(other).filter(text -> first.matches("/" + text))
                    : Optional.of(one).filter(text -> second.matches("/" + text));
        }
        if (one.equals(other) || isAny(one) || isAny(other)) {
            // A variable is the narrower, since it does not take a trailing slash.
            return Optional.of(other.equals("*") || (isAny(other) && !isAny(one)) ? one : other);
        }
        if (EndpointCoverage.mayOverlap(first, second)) {
            throw new IllegalArgumentException(one + " and " + other + " have no one pattern");
        }
        return Optional.empty();
    }

    private static boolean isAny(String segment) {
        return segment.matches("\\*|\\{\\w+}");
    }

    private static boolean isRest(String segment) {
        return segment.equals("**") || segment.startsWith("{*");
    }

    /** Whether this pair surely matches every path of a pattern. */
    boolean covers(UrlPattern inner) {
        if (inner.isLiteral()) {
            return pattern.matches(inner.text());
        }
        List<String> wanted = segments();
        List<String> given = PatternParser.splitOutsideBraces(inner.text().substring(1), '/');
        for (int i = 0; i < wanted.size(); i++) {
            String segment = wanted.get(i);
            if (isRest(segment) && i == wanted.size() - 1) {
                return true;
            }
            if (i == given.size() || !takes(segment, given.get(i))) {
                return false;
            }
        }
        return wanted.size() == given.size();
    }

    private static boolean takes(String wanted, String given) {
        return wanted.equals(given) || (isAny(wanted) && !isRest(given) && !given.isEmpty());
    }

    @Override
    public String toString() {
        return (method == null ? "" : method + " ") + pattern;
    }
}
