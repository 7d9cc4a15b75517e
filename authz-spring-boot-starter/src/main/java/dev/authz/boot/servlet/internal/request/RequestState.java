package dev.authz.boot.servlet.internal.request;

import dev.authz.boot.servlet.internal.reply.CacheMarking;
import dev.authz.boot.servlet.internal.reply.HeaderSnapshot;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What authz knows of one request across its dispatches. */
public record RequestState(
        RequestCaller caller,
        DispatchHistory dispatches,
        AdmittedPaths admitted,
        CacheMarking caching,
        HeaderSnapshot headers) {
    private static final String ATTRIBUTE = RequestState.class.getName();

    static RequestState of(HttpServletRequest request, CallerResolvers resolvers) {
        RequestState state = find(request);
        if (state == null) {
            CacheMarking caching = new CacheMarking();
            state = new RequestState(
                    new RequestCaller(resolvers, caching),
                    new DispatchHistory(),
                    new AdmittedPaths(),
                    caching,
                    new HeaderSnapshot());
            request.setAttribute(ATTRIBUTE, state);
        }
        return state;
    }

    /** The state of a request that has passed the caller stage. */
    public static RequestState of(HttpServletRequest request) {
        return Objects.requireNonNull(find(request));
    }

    public static @Nullable RequestState find(HttpServletRequest request) {
        return (RequestState) request.getAttribute(ATTRIBUTE);
    }

    /** Lets go of the request and response, which the container may now reuse. */
    void end() {
        caller.endRequest();
        caching.release();
    }
}
