package dev.authz.boot.unpublished.internal;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.Expression;
import org.springframework.http.HttpMethod;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.IpAddressMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcherEntry;
import org.springframework.util.ClassUtils;
import org.springframework.web.util.pattern.PathPattern;

/** Describes Spring Security's matchers and managers by what they hold. It runs no code of the application's. */
public final class Descriptions {
    private static final List<Class<?>> PRINTED = List.of(
            String.class,
            Enum.class,
            HttpMethod.class,
            PathPattern.class,
            Pattern.class,
            AuthorizationDecision.class,
            IpAddressMatcher.class);
    private static final List<Class<?>> OPENED =
            List.of(Expression.class, Set.class, AuthorizationManager.class, RequestMatcher.class);
    private static final String PRINTED_MATCHERS =
            "org\\.springframework\\.security\\..*(Deferred|Mvc|AntPath)RequestMatcher";

    private static final Proof PROOF = Library.SECURITY.orWarn(
            "the fields that describe a matcher or manager",
            "The import and the access file say less about its rules, and the access file may not notice a change in one.",
            () -> {
                RequestMatcher path = PathPatternRequestMatcher.withDefaults().matcher(HttpMethod.GET, "/orders");
                Object manager = AuthorityAuthorizationManager.hasAuthority("CLERK");
                String described = describe(new RequestMatcherEntry<>(path, manager), 4);
                List<String> parts = List.of("GET", "/orders", "CLERK");
                List<String> found = parts.stream().filter(described::contains).toList();
                Proof.expect(described, parts, found);
            });

    private Descriptions() {}

    public static String of(Object part, int depth) {
        // A description that has changed is still better than none, so the proof only warns.
        PROOF.holds();
        return describe(part, depth);
    }

    /** Words by which the author of a matcher or manager knows it. */
    public static String nameOf(Object part) {
        return (part.getClass().isSynthetic() ? "a lambda in " : "") + of(part, 3);
    }

    private static String describe(Object part, int depth) {
        String type = part.getClass().getName();
        if (isAny(PRINTED, part) || (part instanceof RequestMatcher && type.matches(PRINTED_MATCHERS))) {
            return part.toString();
        }
        if (part instanceof Expression expression) {
            return expression.getExpressionString();
        }
        if (part instanceof Collection<?> several) {
            return describeEach(several, depth).sorted().collect(Collectors.joining(", "));
        }
        String name = ClassUtils.getShortName(type.replaceFirst("\\$\\$.*", ""));
        // The application's own objects, and the values that a header or parameter must have, may be secret.
        boolean open = depth > 0 && Library.isSpringSecuritys(part) && !name.matches(".*(Header|Parameter).*");
        String held = open ? describeEach(HeldObjects.of(part), depth).collect(Collectors.joining(", ")) : "";
        return part instanceof RequestMatcherEntry<?> ? held : held.isEmpty() ? name : name + "(" + held + ")";
    }

    private static Stream<String> describeEach(Collection<?> parts, int depth) {
        return parts.stream().filter(Descriptions::isDescriptive).map(each -> describe(each, depth - 1));
    }

    private static boolean isDescriptive(@Nullable Object part) {
        return isAny(PRINTED, part)
                || isAny(OPENED, part)
                || (part != null && part.getClass().getName().endsWith("AuthorizationStrategy"));
    }

    private static boolean isAny(List<Class<?>> types, @Nullable Object part) {
        return types.stream().anyMatch(type -> type.isInstance(part));
    }
}
