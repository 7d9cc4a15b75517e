package dev.authz.boot.unpublished.internal;

import jakarta.servlet.DispatcherType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.web.util.matcher.RequestMatcher;

/** What a request matcher of Spring Security's or Boot's says that it matches. A null method stands for all methods. */
public sealed interface MatcherReading {
    record AnyOf(List<RequestMatcher> parts) implements MatcherReading {}

    record AllOf(List<RequestMatcher> parts) implements MatcherReading {}

    /**
     * Matches by a path pattern.
     *
     * @param servletPath empty if the matcher names none
     * @param mvc whether the matcher asks Spring MVC, as those of Spring Security 6.5 can
     */
    record ByPath(String pattern, @Nullable String method, String servletPath, boolean mvc) implements MatcherReading {}

    record ByRegex(String regex, @Nullable String method, boolean ignoresCase) implements MatcherReading {}

    record ByDispatch(DispatcherType type, @Nullable String method) implements MatcherReading {}

    /** Made by {@code permitAll()} on a login or logout. The URL includes its query. */
    record LoginUrl(String url) implements MatcherReading {}

    /** One of Boot's, which builds the matcher that it delegates to at its first request. */
    record OfBoot(boolean endpoints) implements MatcherReading {}

    /** What Boot delegates to where no Actuator endpoint is meant. */
    record NoEndpoints() implements MatcherReading {}

    record Unknown() implements MatcherReading {}
}
