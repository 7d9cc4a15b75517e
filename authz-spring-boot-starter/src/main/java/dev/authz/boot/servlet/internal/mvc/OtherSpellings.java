package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.route.internal.Routes;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.RuleSet;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/**
 * Finds the other spellings of a request's path that its handler takes for the same, and that need a decision too. So the
 * first rule that matches any of them cannot be passed by choosing another.
 */
record OtherSpellings(PolicyInForce rules, Routes routes, ValueSpellings values) {
    Collection<String> of(HttpServletRequest request, Object handler, String path) {
        Set<String> spellings = new LinkedHashSet<>();
        String plain = path.length() > 1 && path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
        boolean files = handler instanceof ResourceHttpRequestHandler;
        if (!plain.equals(path)
                && (files || (handler instanceof HandlerFunction && routes.mayBeFunctionalFile(path)))) {
            spellings.add(plain);
        }
        RuleSet listed = rules.current().rules();
        if (handler instanceof ResourceHttpRequestHandler resources) {
            routes.staticFiles().names().of(resources, plain).stream()
                    .filter(other -> outranks(listed, request.getMethod(), other, path))
                    .forEach(spellings::add);
            return spellings;
        }
        List<ValueSpellings.OfSegment> segments = values.of(request, handler, path, listed);
        if (!segments.isEmpty()) {
            String[] canonical = UrlPattern.split(path);
            segments.forEach(segment -> canonical[segment.index()] = segment.canonical());
            String method = request.getMethod();
            combined(path, segments, segment -> segment.all().stream())
                    .filter(other -> outranks(listed, method, other, path))
                    .forEach(spellings::add);
            if (segments.stream().anyMatch(segment -> !segment.usual().isEmpty())) {
                combined(
                                path,
                                segments,
                                segment -> Stream.concat(segment.all().stream(), segment.usual().stream())
                                        .distinct())
                        .filter(other -> outranks(listed, method, other, path)
                                && !listed.find(method, other).equals(listed.find(method, path)))
                        .forEach(spellings::add);
            }
            // A regex may have been written to leave the canonical spelling to a later rule.
            if (!rules.listDecides()
                    || !listed.find(request.getMethod(), joined(canonical))
                            .equals(listed.find(request.getMethod(), path))) {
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
    private static boolean outranks(RuleSet listed, String method, String other, String path) {
        if (!(listed.find(method, other) instanceof RuleEntry its)) {
            return false;
        }
        return !(listed.find(method, path) instanceof RuleEntry own)
                || its.position() < own.position()
                || (its.equals(own)
                        ? own.rule().mayKeepValuesOut()
                        : its.pattern().isLiteral() && !own.pattern().isLiteral());
    }
}
