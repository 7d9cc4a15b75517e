package dev.authz.boot.route.internal;

import dev.authz.boot.unpublished.internal.MvcMappings;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.PathContainer;
import org.springframework.util.AntPathMatcher;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.util.UrlPathHelper;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * How Spring MVC matches paths. It is tried out where that can be done, since the settings differ between Spring 6 and 7.
 *
 * @param ant whether controllers are matched by an AntPathMatcher
 * @param optionalSlash whether /a/ reaches the handler of /a
 * @param unsupported the settings under which a handler has spellings that cannot be listed
 */
public record PathMatching(boolean ant, boolean optionalSlash, List<Finding> unsupported) {
    static PathMatching of(List<HandlerMapping> mappings, String servletPath) {
        boolean ant = false;
        boolean optionalSlash = false;
        Faults faults = new Faults();
        for (HandlerMapping mapping : mappings) {
            PathPatternParser parser =
                    mapping instanceof AbstractHandlerMapping standard ? standard.getPatternParser() : null;
            if (parser != null) {
                optionalSlash |= parser.parse("/a").matches(PathContainer.parsePath("/a/"));
                check(parser, faults);
            } else if (mapping instanceof RequestMappingInfoHandlerMapping) {
                ant = true;
                optionalSlash |= Boolean.TRUE.equals(setting(mapping, "useTrailingSlashMatch"));
                checkAnt(mapping, servletPath, faults);
            }
        }
        return new PathMatching(ant, optionalSlash, faults.list());
    }

    /** Calls a public getter by its name, since Spring 7 has removed some of them and means to remove the others. */
    private static @Nullable Object setting(HandlerMapping mapping, String getter) {
        Method method = ClassUtils.getMethodIfAvailable(mapping.getClass(), getter, new Class<?>[0]);
        return method == null
                ? null
                : ReflectionUtils.invokeMethod(ClassUtils.getPubliclyAccessibleMethodIfPossible(method, null), mapping);
    }

    private static void check(PathPatternParser parser, Faults faults) {
        if (parser.parse("/a").matches(PathContainer.parsePath("/A"))) {
            faults.add(
                    "Spring MVC",
                    "PathPatternParser.setCaseSensitive(false)",
                    "Rules are case-sensitive, so /ADMIN would reach the handler of /admin without its rule. Make the parser case-sensitive.");
        }
        if (parser.getPathOptions().separator() != '/') {
            faults.add(
                    "Spring MVC",
                    "PathPatternParser.setPathOptions",
                    "Rules split paths at slashes. Use the parser's default options.");
        }
    }

    private static void checkAnt(HandlerMapping mapping, String servletPath, Faults faults) {
        if (Boolean.TRUE.equals(setting(mapping, "useSuffixPatternMatch"))) {
            faults.add(
                    "Spring MVC",
                    "suffix pattern matching",
                    "/admin.json would reach the handler of /admin without its rule. Turn it off, and map the endings that you serve.");
        }
        if (!(setting(mapping, "getPathMatcher") instanceof AntPathMatcher matcher
                && matcher.getClass() == AntPathMatcher.class
                && matcher.match("/*/b", "/a/b")
                && !matcher.match("/a", "/A")
                && !matcher.match("/a", "/a ")
                && !matcher.match("/*", "/a/b"))) {
            faults.add(
                    "Spring MVC",
                    "the PathMatcher of configurePathMatch",
                    "It is not a plain AntPathMatcher: it has a class or separator of its own, ignores letter case or trims segments. A request could slip past its rule, so use new AntPathMatcher() as it is.");
        }
        if (!(setting(mapping, "getUrlPathHelper") instanceof UrlPathHelper helper
                && helper.getClass().getNestHost() == UrlPathHelper.class
                && helper.isUrlDecode()
                && (servletPath.isEmpty() || !MvcMappings.usesFullPath(helper)))) {
            faults.add(
                    "Spring MVC",
                    "the UrlPathHelper of configurePathMatch",
                    "It is not a plain UrlPathHelper: it has a class of its own, does not decode, or counts the servlet path. A request could slip past its rule, so use new UrlPathHelper() as it is.");
        }
    }

    /** Puts first the mapping that Spring MVC prefers for a path that all match. */
    public Comparator<String> preference(String path) {
        return ant
                ? new AntPathMatcher().getPatternComparator(path)
                : Comparator.comparing(PathPatternParser.defaultInstance::parse);
    }

    /** The pattern, and the same with a trailing slash where that reaches its handler too. */
    public Stream<UrlPattern> spellingsOf(UrlPattern pattern) {
        return optionalSlash && !pattern.text().matches(".*(/|\\*\\*|\\{\\*\\w+})")
                ? Stream.of(pattern, PatternParser.parseMapping(pattern.text() + "/"))
                : Stream.of(pattern);
    }
}
