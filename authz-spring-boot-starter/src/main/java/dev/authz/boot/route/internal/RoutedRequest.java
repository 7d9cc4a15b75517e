package dev.authz.boot.route.internal;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** A request, with what is known of where it goes. */
public interface RoutedRequest {
    /** The servlet request, in a form whose parameters can be read without using up its body. */
    HttpServletRequest readable();

    /** What Spring MVC has picked, once it has. */
    @Nullable
    Object handler();

    /** Whether nobody sent it, so that it has no port, body or media type. */
    boolean isImagined();
}
