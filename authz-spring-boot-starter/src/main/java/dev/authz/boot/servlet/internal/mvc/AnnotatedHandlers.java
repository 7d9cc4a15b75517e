package dev.authz.boot.servlet.internal.mvc;

import dev.authz.boot.policy.internal.PolicyCheck;
import dev.authz.boot.policy.internal.ShorthandKey;
import dev.authz.boot.route.internal.CompetingRoutes;
import dev.authz.boot.route.internal.HandlerLookup;
import dev.authz.boot.route.internal.MvcControllerMethod;
import dev.authz.boot.route.internal.MvcRoutes;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.route.internal.RoutedRequest;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.rule.internal.Shorthand;
import dev.authz.core.web.WebInvocation;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;

/** The key {@code annotated}: the requests that Spring MVC gives to handlers with an annotation. */
record AnnotatedHandlers(MvcRoutes routes, @Nullable ClassLoader loader) implements ShorthandKey, PolicyCheck {
    @Override
    public String key() {
        return "annotated";
    }

    @Override
    public Shorthand expand(Shorthand written, boolean off, Faults faults) {
        Located name = written.names().get(0);
        Class<?> type;
        try {
            type = ClassUtils.forName(name.text(), loader);
        } catch (ClassNotFoundException | LinkageError e) {
            String message =
                    "There is no such class. Write the annotation's full name without an @, such as com.example.Public.";
            faults.add(key(), name, message);
            return written;
        }
        Retention retention = type.getAnnotation(Retention.class);
        if (retention == null || retention.value() != RetentionPolicy.RUNTIME) {
            String message = type.isAnnotation()
                    ? "The compiler drops this annotation, so no handler would be seen to have it. Put @Retention(RetentionPolicy.RUNTIME) on it."
                    : "This is not an annotation. Name one that handlers or their classes have.";
            faults.add(key(), name, message);
            return written;
        }
        AnnotationLookup annotation =
                new AnnotationLookup(type.asSubclass(Annotation.class), new ConcurrentHashMap<>());
        List<Shorthand.Part> parts =
                new CompetingRoutes(routes).partsOf(route -> annotation.isOn(MvcControllerMethod.handlerOf(route)));
        return written.standingFor(parts, new HandlerHasAnnotation(annotation, routes, parts));
    }

    /** Warns of a rule that governs nothing, except in a test slice, which may have loaded only some controllers. */
    @Override
    public List<Finding> check(Policy policy) {
        String message =
                "This governs nothing, since no controller method for its HTTP methods has the annotation, nor has its class. Check the name, or remove the rule.";
        return policy.rules().rules().stream()
                .filter(rule -> routes.areComplete() && rule.condition() instanceof HandlerHasAnnotation)
                .filter(rule -> Objects.requireNonNull(rule.draft().shorthand()).parts().stream()
                        .allMatch(part -> (part.methods() & rule.methods()) == 0))
                .map(rule -> Objects.requireNonNull(rule.draft().shorthand()))
                .map(written -> new Finding(Finding.Severity.WARNING, written.place(), written.text(), message))
                .toList();
    }

    /** Finds one annotation on a handler method or its class, and remembers the answer. */
    private record AnnotationLookup(Class<? extends Annotation> annotation, Map<List<Object>, Boolean> known) {
        boolean isOn(@Nullable Object handler) {
            if (!(handler instanceof HandlerMethod method)) {
                return false;
            }
            // A JDK proxy shows only the interfaces.
            Class<?> type = Proxy.isProxyClass(method.getBeanType())
                    ? AopProxyUtils.ultimateTargetClass(
                            method.createWithResolvedBean().getBean())
                    : method.getBeanType();
            return known.computeIfAbsent(List.of(type, method.getMethod()), unused -> search(method, type));
        }

        private boolean search(HandlerMethod method, Class<?> type) {
            return method.hasMethodAnnotation(annotation)
                    || Stream.of(method.getBeanType(), type, AopUtils.getMostSpecificMethod(method.getMethod(), type))
                            .anyMatch(element -> AnnotatedElementUtils.hasAnnotation(element, annotation));
        }
    }

    private static final class HandlerHasAnnotation implements OnRoutes {
        private final AnnotationLookup annotation;
        private final HandlerLookup lookup;
        private final String servletPath;
        private final List<Shorthand.Part> parts;
        private final Map<String, List<Integer>> byMapping;

        HandlerHasAnnotation(AnnotationLookup annotation, MvcRoutes routes, List<Shorthand.Part> parts) {
            this.annotation = annotation;
            this.lookup = new HandlerLookup(routes);
            this.servletPath = routes.servletPath();
            this.parts = parts;
            this.byMapping = IntStream.range(0, parts.size())
                    .boxed()
                    .collect(Collectors.groupingBy(
                            i -> withoutSlash(parts.get(i).pattern().text())));
        }

        private static String withoutSlash(String pattern) {
            return StringUtils.trimTrailingCharacter(pattern, '/');
        }

        /** Picks the pattern of the handler's own mapping, so that the rule reads the same path variables as the handler. */
        @Override
        public int partFor(WebInvocation invocation, int matching, Truth foreseen) {
            RoutedRequest request = (RoutedRequest) invocation;
            HandlerLookup.Picked picked =
                    foreseen == Truth.FALSE && request.handler() == null ? null : lookup.of(request);
            if (picked == null || !annotation.isOn(picked.handler())) {
                return NONE;
            }
            for (int part : byMapping.getOrDefault(withoutSlash(servletPath + picked.pattern()), List.of())) {
                if (part == matching || parts.get(part).pattern().matches(invocation.getPath())) {
                    return part;
                }
            }
            return UNLISTED;
        }

        @Override
        public boolean holdsFor(Route route) {
            return annotation.isOn(MvcControllerMethod.handlerOf(route));
        }
    }
}
