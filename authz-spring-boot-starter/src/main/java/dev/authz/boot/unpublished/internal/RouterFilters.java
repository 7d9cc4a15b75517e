package dev.authz.boot.unpublished.internal;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.function.HandlerFilterFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** Finds the filters and error handlers of a functional route, which a built route does not show. */
public final class RouterFilters {
    private static final Proof PROOF = Library.MVC.orWarn(
            "the filters of a RouterFunction",
            "A functional route's catch-all onError also gets denials, and may answer them with another status than 401 or 403.",
            RouterFilters::trySpecimen);

    /** The filter that an {@code onError} has made, with the test by which it picks its exceptions. */
    public record OnError(HandlerFilterFunction<ServerResponse, ServerResponse> filter, Predicate<Throwable> takes) {}

    /** Gives the filter to put in the place of one that has these error handlers. */
    public interface Replacement {
        HandlerFilterFunction<ServerResponse, ServerResponse> of(
                HandlerFilterFunction<ServerResponse, ServerResponse> filter, List<OnError> handlers);
    }

    private RouterFilters() {}

    /** Replaces each filter of the router and of the routers in it. */
    public static void replace(RouterFunction<?> router, Replacement replacement) {
        if (PROOF.holds()) {
            replaceIn(router, replacement);
        }
    }

    @SuppressWarnings("unchecked")
    private static void replaceIn(RouterFunction<?> router, Replacement replacement) {
        if (!router.getClass().getName().startsWith(RouterFunction.class.getPackageName())) {
            return;
        }
        Field field = ReflectionUtils.findField(router.getClass(), null, HandlerFilterFunction.class);
        for (Object part : HeldObjects.of(router)) {
            if (part instanceof RouterFunction<?> inner) {
                replaceIn(inner, replacement);
            } else if (field != null && part instanceof HandlerFilterFunction) {
                var filter = (HandlerFilterFunction<ServerResponse, ServerResponse>) part;
                ReflectionUtils.makeAccessible(field);
                ReflectionUtils.setField(field, router, replacement.of(filter, errorHandlersIn(filter)));
            }
        }
    }

    @SuppressWarnings("unchecked")
    private static List<OnError> errorHandlersIn(HandlerFilterFunction<ServerResponse, ServerResponse> filter) {
        if (filter.getClass().getNestHost() != HandlerFilterFunction.class) {
            return List.of();
        }
        Set<OnError> handlers = new LinkedHashSet<>();
        for (Object part : HeldObjects.of(filter)) {
            if (part instanceof HandlerFilterFunction) {
                handlers.addAll(errorHandlersIn((HandlerFilterFunction<ServerResponse, ServerResponse>) part));
            } else if (part instanceof Predicate) {
                handlers.add(new OnError(filter, (Predicate<Throwable>) part));
            }
        }
        return List.copyOf(handlers);
    }

    private static void trySpecimen() {
        Predicate<Throwable> takes = thrown -> true;
        ServerResponse ok = ServerResponse.ok().build();
        Consumer<RouterFunctions.Builder> nested =
                routes -> routes.GET(request -> ok).before(request -> request).onError(takes, (thrown, request) -> ok);
        RouterFunction<?> router = RouterFunctions.route()
                .path("/a", nested)
                .GET("/b", request -> ok)
                .build();
        List<Predicate<Throwable>> found = new ArrayList<>();
        replaceIn(router, (filter, handlers) -> {
            handlers.forEach(handler -> found.add(handler.takes()));
            return filter;
        });
        Proof.expect("a route with one onError", List.of(takes), found);
    }
}
