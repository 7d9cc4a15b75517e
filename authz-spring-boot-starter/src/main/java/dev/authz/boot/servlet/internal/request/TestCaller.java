package dev.authz.boot.servlet.internal.request;

import dev.authz.core.identity.Authentication;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** The caller that a test has chosen for its mock requests, ahead of every resolver. */
public final class TestCaller {
    private static final String ATTRIBUTE = TestCaller.class.getName();
    // Apart from the thread's ordinary caller, so that no request in production can inherit one of those.
    private static final ThreadLocal<@Nullable Authentication> ON_THREAD = new ThreadLocal<>();

    private TestCaller() {}

    public static void setFor(HttpServletRequest request, Authentication caller) {
        request.setAttribute(ATTRIBUTE, caller);
    }

    public static void setForThread(@Nullable Authentication caller) {
        ON_THREAD.set(caller);
    }

    static @Nullable Authentication of(HttpServletRequest request) {
        return request.getAttribute(ATTRIBUTE) instanceof Authentication caller ? caller : ON_THREAD.get();
    }
}
