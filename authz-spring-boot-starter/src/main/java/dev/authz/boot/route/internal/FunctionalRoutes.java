package dev.authz.boot.route.internal;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;

/** Reads the paths and methods out of a router function. A predicate that it cannot read is taken to match all. */
final class FunctionalRoutes implements RouterFunctions.Visitor {
    /** The requests that a predicate matches. An empty path stands for any path, and no methods for all methods. */
    record PathAndMethods(String written, List<String> methods) {
        static final PathAndMethods ANY = new PathAndMethods("", List.of());

        Optional<Route> route(String servletPath) {
            return Route.of(servletPath + (written.isEmpty() ? "/**" : written), methods, "functional route");
        }

        PathAndMethods and(PathAndMethods other, boolean nested) {
            String both = nested && !other.written.isEmpty()
                    ? written.replaceFirst("/(\\*\\*)?$", "") + other.written
                    : written.isEmpty() ? other.written : written;
            return new PathAndMethods(both, other.methods.isEmpty() ? methods : other.methods);
        }
    }

    final List<PathAndMethods> found = new ArrayList<>();
    // The paths under which the router serves files, or may do so because it cannot be read.
    final List<PathAndMethods> files = new ArrayList<>();
    private final Deque<List<PathAndMethods>> nesting = new ArrayDeque<>(List.of(List.of(PathAndMethods.ANY)));

    /** Finds nothing in a mapping of another kind. */
    static FunctionalRoutes of(HandlerMapping mapping) {
        FunctionalRoutes routes = new FunctionalRoutes();
        if (mapping instanceof RouterFunctionMapping functional && functional.getRouterFunction() != null) {
            functional.getRouterFunction().accept(routes);
        }
        return routes;
    }

    @Override
    public void startNested(RequestPredicate predicate) {
        nesting.push(both(nesting.element(), PredicateReader.read(predicate), true));
    }

    @Override
    public void endNested(RequestPredicate predicate) {
        nesting.pop();
    }

    @Override
    public void route(RequestPredicate predicate, HandlerFunction<?> handler) {
        found.addAll(both(nesting.element(), PredicateReader.read(predicate), true));
    }

    @Override
    public void resources(Function<ServerRequest, Optional<Resource>> lookup) {
        addBelow(List.of("GET"));
    }

    @Override
    public void attributes(Map<String, Object> attributes) {}

    @Override
    public void unknown(RouterFunction<?> router) {
        addBelow(List.of());
    }

    private void addBelow(List<String> methods) {
        List<PathAndMethods> below = both(nesting.element(), List.of(new PathAndMethods("/**", methods)), true);
        found.addAll(below);
        files.addAll(below);
    }

    private static List<PathAndMethods> both(List<PathAndMethods> left, List<PathAndMethods> right, boolean nested) {
        return left.stream()
                .flatMap(first -> right.stream().map(second -> first.and(second, nested)))
                .toList();
    }

    /** Evaluates a predicate's visit, which comes in postfix order, on a stack. */
    private static final class PredicateReader implements InvocationHandler {
        private final Deque<List<PathAndMethods>> stack = new ArrayDeque<>();

        /** The visitor is a proxy, since its interface has different methods in Spring 6 and 7. */
        static List<PathAndMethods> read(RequestPredicate predicate) {
            PredicateReader reader = new PredicateReader();
            Class<?> visitor = RequestPredicates.Visitor.class;
            predicate.accept((RequestPredicates.Visitor)
                    Proxy.newProxyInstance(visitor.getClassLoader(), new Class<?>[] {visitor}, reader));
            return reader.stack.isEmpty() ? List.of(PathAndMethods.ANY) : reader.stack.pop();
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) {
            switch (method.getName()) {
                case "path" -> stack.push(List.of(new PathAndMethods((String) arguments[0], List.of())));
                case "method" -> {
                    Stream<String> names = ((Set<?>) arguments[0]).stream().map(Object::toString);
                    stack.push(List.of(new PathAndMethods("", names.sorted().toList())));
                }
                case "endAnd" -> stack.push(both(stack.pop(), stack.pop(), false));
                case "endOr" ->
                    stack.push(Stream.concat(stack.pop().stream(), stack.pop().stream())
                            .toList());
                case "endNegate" -> {
                    stack.pop();
                    stack.push(List.of(PathAndMethods.ANY));
                }
                case "startAnd", "and", "startOr", "or", "startNegate" -> {}
                default -> stack.push(List.of(PathAndMethods.ANY));
            }
            return null;
        }
    }
}
