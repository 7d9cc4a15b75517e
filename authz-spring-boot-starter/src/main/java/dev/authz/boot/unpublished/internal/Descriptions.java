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
    private static final Proof PROOF = Proof.orWarn(
            "Spring Security",
            RequestMatcher.class,
            "the fields that describe a matcher or manager",
            "The import and the access file say less about its rules, and the access file may not notice a change in one.",
            () -> {
                String described = describe(
                        new RequestMatcherEntry<>(
                                PathPatternRequestMatcher.withDefaults().matcher(HttpMethod.GET, "/orders"),
                                AuthorityAuthorizationManager.hasAuthority("CLERK")),
                        4);
                List<String> parts = List.of("GET", "/orders", "CLERK");
                Proof.expect(
                        described,
                        parts,
                        parts.stream().filter(described::contains).toList());
            });

    private Descriptions() {}

    public static String of(Object part, int depth) {
        // A description that has changed is still better than none, so the proof only warns.
        PROOF.holds();
        return describe(part, depth);
    }

    private static String describe(Object part, int depth) {
        if (part instanceof String
                || part instanceof Enum<?>
                || part instanceof HttpMethod
                || part instanceof PathPattern
                || part instanceof Pattern
                || part instanceof AuthorizationDecision
                || part instanceof IpAddressMatcher) {
            return part.toString();
        }
        if (part instanceof RequestMatcher
                && part.getClass()
                        .getName()
                        .matches("org\\.springframework\\.security\\..*(Deferred|Mvc|AntPath)RequestMatcher")) {
            return part.toString();
        }
        if (part instanceof Expression expression) {
            return expression.getExpressionString();
        }
        if (part instanceof Collection<?> several) {
            return several.stream()
                    .filter(Descriptions::isDescriptive)
                    .map(each -> describe(each, depth - 1))
                    .sorted()
                    .collect(Collectors.joining(", "));
        }
        String name = ClassUtils.getShortName(part.getClass().getName().replaceFirst("\\$\\$.*", ""));
        // The application's own objects, and the values that a header or parameter must have, may be secret.
        boolean open = HeldObjects.isSpringSecuritys(part) && !name.matches(".*(Header|Parameter).*");
        String held = depth <= 0 || !open
                ? ""
                : HeldObjects.of(part).stream()
                        .filter(Descriptions::isDescriptive)
                        .map(each -> describe(each, depth - 1))
                        .collect(Collectors.joining(", "));
        return part instanceof RequestMatcherEntry<?> ? held : held.isEmpty() ? name : name + "(" + held + ")";
    }

    private static boolean isDescriptive(@Nullable Object part) {
        return Stream.of(
                                String.class,
                                Enum.class,
                                HttpMethod.class,
                                PathPattern.class,
                                Pattern.class,
                                Expression.class,
                                Set.class,
                                AuthorizationDecision.class,
                                AuthorizationManager.class,
                                RequestMatcher.class,
                                IpAddressMatcher.class)
                        .anyMatch(type -> type.isInstance(part))
                || (part != null && part.getClass().getName().endsWith("AuthorizationStrategy"));
    }
}
