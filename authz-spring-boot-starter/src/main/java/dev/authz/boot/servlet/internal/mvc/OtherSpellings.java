package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.PolicyMode;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.vote.Requirement;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;
import org.springframework.web.util.UrlPathHelper;

/**
 * Finds the other spellings of a request's path that its handler treats as the same, such as /users/007 for /users/7.
 * They are decided too, so that a client cannot avoid a rule by choosing a spelling that the rule does not name.
 */
record OtherSpellings(PolicyInForce rules, MvcRoutes routes, ValueSpellings values) {
    // Under the older matching, a resource handler trims each segment of a file's name, and may decode it again.
    private static final Pattern RENAMED = Pattern.compile("[%\\x7f]|/[\\x00- ]|[\\x00- ](/|$)");

    /** The function {@code governing} gives the rule that would govern the request under a given spelling of its path. */
    Collection<String> of(
            HttpServletRequest request, Object handler, String path, Function<String, Requirement> governing) {
        String other = rules.current().otherReading(path);
        String antMatched = path;
        if (request.getAttribute(UrlPathHelper.PATH_ATTRIBUTE) instanceof String lookup) {
            antMatched = asAntMatched(request, path, lookup);
            if (handler instanceof ResourceHttpRequestHandler
                    && RENAMED.matcher(lookup).find()) {
                throw new AmbiguousPathException("a file name that has a percent sign, or starts or ends with a space");
            }
        }
        if (other == null && antMatched.equals(path)) {
            return ofReading(request, handler, path, governing);
        }
        Set<String> spellings = new LinkedHashSet<>(antMatched.equals(other) ? List.of() : List.of(antMatched));
        Stream.of(path, other, antMatched)
                .filter(Objects::nonNull)
                .distinct()
                .forEach(reading -> spellings.addAll(ofReading(request, handler, reading, governing)));
        return spellings;
    }

    /**
     * The older matching decodes by the charset that the client names, takes a servlet's own path for a path within it,
     * and overlooks a final slash after **.
     */
    private String asAntMatched(HttpServletRequest request, String path, String lookup) {
        String prefix = routes.isOwn(request) ? routes.servletPath() : "";
        String read = path.endsWith(lookup) && !path.equals(prefix) ? path : prefix + lookup;
        if (!(request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE) instanceof String mapped)
                || mapped.endsWith("*")
                || read.equals(prefix + "/")
                || mapped.endsWith("/") == read.endsWith("/")) {
            return read;
        }
        return mapped.endsWith("/") ? read + "/" : read.substring(0, read.length() - 1);
    }

    private Collection<String> ofReading(
            HttpServletRequest request, Object handler, String path, Function<String, Requirement> governing) {
        Set<String> spellings = new LinkedHashSet<>();
        String plain = path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
        boolean files = handler instanceof ResourceHttpRequestHandler;
        if (!plain.equals(path)
                && (files || (handler instanceof HandlerFunction && routes.mayBeFunctionalFile(path)))) {
            spellings.add(plain);
        }

        if (handler instanceof ResourceHttpRequestHandler resources) {
            routes.staticFiles().aliases().of(resources, plain).stream()
                    .filter(other -> outranks(governing, other, path))
                    .forEach(spellings::add);
            return spellings;
        }
        List<ValueSpellings.OfSegment> segments =
                values.of(request, handler, path, rules.current().rules());
        if (!segments.isEmpty()) {
            String[] canonical = UrlPattern.split(path);
            segments.forEach(segment -> canonical[segment.index()] = segment.canonical());

            combined(path, segments, segment -> segment.all().stream())
                    .filter(other -> outranks(governing, other, path))
                    .forEach(spellings::add);
            if (segments.stream().anyMatch(segment -> !segment.usual().isEmpty())) {
                combined(path, segments, ValueSpellings.OfSegment::withUsual)
                        .filter(other -> outranks(governing, other, path)
                                && !governing.apply(other).equals(governing.apply(path)))
                        .forEach(spellings::add);
            }
            // A regex may have been written to leave the canonical spelling to a later rule.
            if (rules.mode().basis() != PolicyMode.Basis.RULE_LIST
                    || !governing.apply(joined(canonical)).equals(governing.apply(path))) {
                spellings.add(joined(canonical));
            }
        }
        return spellings;
    }

    /** The other paths that these spellings of its segments make. */
    private static Stream<String> combined(
            String path,
            List<ValueSpellings.OfSegment> segments,
            Function<ValueSpellings.OfSegment, Stream<String>> spellings) {
        List<String[]> all = List.<String[]>of(UrlPattern.split(path));
        for (ValueSpellings.OfSegment segment : segments) {
            all = all.stream()
                    .flatMap(parts -> spellings.apply(segment).map(text -> with(parts, segment.index(), text)))
                    .toList();
        }
        return all.stream().map(OtherSpellings::joined).filter(other -> !other.equals(path));
    }

    private static String[] with(String[] parts, int index, String text) {
        String[] changed = parts.clone();
        changed[index] = text;
        return changed;
    }

    private static String joined(String[] parts) {
        return "/" + String.join("/", parts);
    }

    /** Whether the other spelling's rule comes first, names it exactly, or is the same and may keep that value out. */
    private static boolean outranks(Function<String, Requirement> governing, String other, String path) {
        if (!(governing.apply(other) instanceof RuleEntry otherRule)) {
            return false;
        }
        return !(governing.apply(path) instanceof RuleEntry own)
                || otherRule.position() < own.position()
                || (otherRule.equals(own)
                        ? own.rule().mayKeepValuesOut()
                        : otherRule.pattern().isLiteral() && !own.pattern().isLiteral());
    }
}
