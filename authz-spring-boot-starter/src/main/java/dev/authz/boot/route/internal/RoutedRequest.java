package dev.authz.boot.route.internal;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** A request, with what is known of where it goes. */
public interface RoutedRequest {
    /** The servlet request, in a form whose parameters can be read without using up its body. */
    HttpServletRequest readable();

    /** The handler that Spring MVC has picked, or null while the request is still in the filters. */
    @Nullable
    Object handler();

    /** Whether the console, a test or a link check made the request up, so that it has no port, body or media type. */
    boolean isImagined();
}
