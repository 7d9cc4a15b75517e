package dev.authz.boot.unpublished.internal;

import jakarta.servlet.DispatcherType;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.AndRequestMatcher;
import org.springframework.security.web.util.matcher.DispatcherTypeRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RegexRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Reads the request matchers of Spring Security and Boot. They have no getters that all versions share, so it goes by their
 * {@code toString()} and their fields. It runs no matcher of the application's.
 */
public final class RequestMatchers {
    /** The request attribute under which the MVC matcher of Spring Security 6.5 looks for a handler that was found earlier. */
    public static final String HANDLER_LOOKUP =
            "org.springframework.web.servlet.handler.HandlerMappingIntrospector.CachedResult";

    private static final String ANT = Library.SECURITY_PACKAGE + "web.util.matcher.AntPathRequestMatcher";
    private static final String METHOD = "(?:, (?<method>[A-Z]+))?]";
    private static final List<Pattern> BY_PATH = Stream.of(
                    "PathPattern \\[(?:(?<method>[A-Z]+) )?(?<servlet>)(?<path>/.*)]",
                    "Deferred \\[Mvc \\[pattern='(?<path>.*?)'(?<servlet>)" + METHOD + ", Ant .*",
                    "(?:Ant|Mvc) \\[pattern='(?<path>.*?)'(?:, servletPath='(?<servlet>.*?)')?" + METHOD)
            .map(Pattern::compile)
            .toList();
    private static final Pattern BY_REGEX = Pattern.compile("Regex \\[pattern='(?<regex>.*)'" + METHOD);
    private static final Pattern BY_URL = Pattern.compile("ExactUrl \\[processUrl='(/.*)']");
    private static final Pattern BY_DISPATCH =
            Pattern.compile("DispatcherTypeRequestMatcher\\{dispatcherType=(\\w+), httpMethod=(?:null|(\\w+))}");
    private static final Pattern OF_BOOT =
            Pattern.compile("org\\.springframework\\.boot\\..*\\.(Endpoint|Path|StaticResource)Request\\$.*");

    private static final Proof PROOF = Library.SECURITY.orWarn(
            "the descriptions and fields of its request matchers",
            "Its URL rules cannot be imported, and the console cannot say which of them governs an endpoint.",
            RequestMatchers::trySpecimens);

    /** What a matcher says that it matches. A null method stands for all methods. */
    public sealed interface MatcherKind {}

    public record AnyOf(List<RequestMatcher> parts) implements MatcherKind {}

    public record AllOf(List<RequestMatcher> parts) implements MatcherKind {}

    /**
     * Matches by a path pattern.
     *
     * @param servletPath empty if the matcher names none
     * @param mvc whether the matcher asks Spring MVC, as those of Spring Security 6.5 can
     */
    public record ByPath(String pattern, @Nullable String method, String servletPath, boolean mvc)
            implements MatcherKind {}

    public record ByRegex(String regex, @Nullable String method, boolean ignoresCase) implements MatcherKind {}

    public record ByDispatch(DispatcherType type, @Nullable String method) implements MatcherKind {}

    /** Made by {@code permitAll()} on a login or logout. The URL includes its query. */
    public record LoginUrl(String url) implements MatcherKind {}

    /** One of Boot's, which builds the matcher that it delegates to at its first request. */
    public record OfBoot(boolean endpoints) implements MatcherKind {}

    /** What Boot delegates to where no Actuator endpoint is meant. */
    public record NoEndpoints() implements MatcherKind {}

    public record Unknown() implements MatcherKind {}

    private RequestMatchers() {}

    public static MatcherKind read(RequestMatcher matcher) {
        return PROOF.holds() ? readingOf(matcher) : new Unknown();
    }

    private static MatcherKind readingOf(RequestMatcher matcher) {
        if (matcher instanceof OrRequestMatcher) {
            return new AnyOf(HeldObjects.of(matcher, RequestMatcher.class));
        }
        if (matcher instanceof AndRequestMatcher) {
            return new AllOf(HeldObjects.of(matcher, RequestMatcher.class));
        }
        Matcher boot = OF_BOOT.matcher(matcher.getClass().getName());
        if (boot.matches()) {
            return matcher.getClass().isSynthetic()
                    ? new NoEndpoints()
                    : new OfBoot(boot.group(1).equals("Endpoint"));
        }
        String description = Library.isSpringSecuritys(matcher) ? matcher.toString() : "";
        for (Pattern form : BY_PATH) {
            Matcher path = form.matcher(description);
            if (path.matches()) {
                boolean mvc = description.startsWith("Deferred") || description.startsWith("Mvc");
                return new ByPath(
                        path.group("path"), path.group("method"), Objects.toString(path.group("servlet"), ""), mvc);
            }
        }
        Matcher regex = BY_REGEX.matcher(description);
        if (regex.matches()) {
            boolean ignoresCase = HeldObjects.of(matcher, Pattern.class).stream()
                    .allMatch(held -> (held.flags() & Pattern.CASE_INSENSITIVE) != 0);
            return new ByRegex(regex.group("regex"), regex.group("method"), ignoresCase);
        }
        Matcher dispatch = BY_DISPATCH.matcher(description);
        if (dispatch.matches()) {
            return new ByDispatch(DispatcherType.valueOf(dispatch.group(1)), dispatch.group(2));
        }
        Matcher url = BY_URL.matcher(description);
        return url.matches() ? new LoginUrl(url.group(1)) : new Unknown();
    }

    /** A copy of one of Boot's matchers, which can be given example requests without the original remembering them. */
    public static RequestMatcher copyOf(RequestMatcher matcher) {
        RequestMatcher copy = new SpringObjenesis().newInstance(matcher.getClass());
        ReflectionUtils.doWithFields(
                matcher.getClass(),
                field -> field.set(copy, field.get(matcher)),
                field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible());
        return copy;
    }

    /** Empty until a request has made one of Boot's matchers build its delegate. */
    public static Optional<RequestMatcher> delegateOf(RequestMatcher matcher) {
        return HeldObjects.of(matcher, RequestMatcher.class).stream().findFirst();
    }

    private static void trySpecimens() throws ReflectiveOperationException {
        RequestMatcher path = PathPatternRequestMatcher.withDefaults().matcher(HttpMethod.GET, "/a/**");
        RequestMatcher regex = new RegexRequestMatcher("/a.*", "PUT");
        expect(new ByPath("/a/**", "GET", "", false), path);
        expect(new ByRegex("/a.*", "PUT", false), regex);
        expect(new ByRegex("/a.*", null, true), new RegexRequestMatcher("/a.*", null, true));
        expect(new ByDispatch(DispatcherType.ERROR, null), new DispatcherTypeRequestMatcher(DispatcherType.ERROR));
        expect(new AnyOf(List.of(path, regex)), new OrRequestMatcher(path, regex));
        expect(new AllOf(List.of(path, regex)), new AndRequestMatcher(path, regex));
        if (ClassUtils.isPresent(ANT, RequestMatchers.class.getClassLoader())) {
            expect(new ByPath("/a/**", "GET", "", false), (RequestMatcher) Proof.create(ANT, "/a/**", "GET"));
        }
    }

    private static void expect(MatcherKind expected, RequestMatcher specimen) {
        Proof.expect(specimen.toString(), expected, readingOf(specimen));
    }
}
