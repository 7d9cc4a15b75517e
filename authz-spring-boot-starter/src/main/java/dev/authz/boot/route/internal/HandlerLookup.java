package dev.authz.boot.route.internal;

import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.ErrorResponse;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/** Asks Spring MVC which handler it will give a request to, and leaves the request as it was. */
public final class HandlerLookup {
    private final Routes routes;
    private final List<HandlerMapping> mappings;

    public HandlerLookup(Routes routes) {
        this.routes = routes;
        this.mappings = routes.handlerMappings();
    }

    /** Null if there is none, as when the method, a parameter or a media type does not fit. */
    public @Nullable Object of(HttpServletRequest request) {
        if (!routes.goesToMvc(request)) {
            return null;
        }
        HttpServletRequest apart = new OwnAttributes(request);
        ServletRequestPathUtils.parseAndCache(apart);
        try {
            for (HandlerMapping mapping : mappings) {
                HandlerExecutionChain found = mapping.getHandler(apart);
                if (found != null) {
                    return found.getHandler();
                }
            }
            return null;
        } catch (Exception e) {
            if (e instanceof ErrorResponse) {
                return null;
            }
            throw new IllegalStateException("Spring MVC cannot tell which handler takes the request", e);
        }
    }
}
