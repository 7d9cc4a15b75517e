package dev.authz.boot.policy.internal;

import dev.authz.boot.route.internal.HandlerLookup;
import dev.authz.boot.route.internal.Rivalry;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.route.internal.RoutedRequest;
import dev.authz.boot.route.internal.Routes;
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
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;

/** The key {@code annotated}: the requests that Spring MVC gives to handlers with an annotation. */
public record AnnotatedHandlers(Routes routes, @Nullable ClassLoader loader) implements ShorthandKey, PolicyCheck {
    @Override
    public String key() {
        return "annotated";
    }

    @Override
    public Shorthand expand(Shorthand written, Faults faults) {
        Located name = written.names().get(0);
        Class<?> type;
        try {
            type = ClassUtils.forName(name.text(), loader);
        } catch (ClassNotFoundException | LinkageError e) {
            faults.add(
                    key(),
                    name,
                    "There is no such class. Write the annotation's full name without an @, such as com.example.Public.");
            return written;
        }
        Retention retention = type.getAnnotation(Retention.class);
        if (retention == null || retention.value() != RetentionPolicy.RUNTIME) {
            faults.add(
                    key(),
                    name,
                    type.isAnnotation()
                            ? "The compiler drops this annotation, so no handler would be seen to have it. Put @Retention(RetentionPolicy.RUNTIME) on it."
                            : "This is not an annotation. Name one that handlers or their classes have.");
            return written;
        }
        Carrying carrying =
                new Carrying(type.asSubclass(Annotation.class), new HandlerLookup(routes), new ConcurrentHashMap<>());
        return written.standingFor(new Rivalry(routes).partsOf(carrying::holdsFor), carrying);
    }

    /** A test slice may have loaded only some controllers. */
    @Override
    public List<Finding> check(Policy policy) {
        return policy.rules().rules().stream()
                .filter(rule -> routes.areComplete() && rule.condition() instanceof Carrying)
                .filter(rule -> Objects.requireNonNull(rule.draft().shorthand()).parts().stream()
                        .allMatch(part -> (part.methods() & rule.methods()) == 0))
                .map(rule -> Objects.requireNonNull(rule.draft().shorthand()))
                .map(
                        written -> new Finding(
                                Finding.Severity.WARNING,
                                written.place(),
                                written.text(),
                                "This governs nothing, since no controller method for its HTTP methods has the annotation, nor has its class. Check the name, or remove the rule."))
                .toList();
    }

    private record Carrying(
            Class<? extends Annotation> annotation, HandlerLookup lookup, Map<List<Object>, Boolean> known)
            implements OnRoutes {
        @Override
        public boolean holds(WebInvocation invocation, Truth foreseen) {
            RoutedRequest request = (RoutedRequest) invocation;
            if (request.handler() != null) {
                return isOn(request.handler());
            }
            return foreseen != Truth.FALSE
                    && ((foreseen == Truth.TRUE && request.isImagined()) || isOn(lookup.of(request.readable())));
        }

        @Override
        public boolean holdsFor(Route route) {
            return isOn(route.handlerMethod());
        }

        private boolean isOn(@Nullable Object handler) {
            return handler instanceof HandlerMethod method
                    && known.computeIfAbsent(
                            List.of(method.getBeanType(), method.getMethod()),
                            unused -> method.hasMethodAnnotation(annotation)
                                    || AnnotatedElementUtils.hasAnnotation(method.getBeanType(), annotation));
        }
    }
}
