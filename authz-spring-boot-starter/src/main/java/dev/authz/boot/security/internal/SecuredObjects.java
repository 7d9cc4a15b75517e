package dev.authz.boot.security.internal;

import dev.authz.core.method.MethodCall;
import dev.authz.core.vote.Invocation;
import dev.authz.core.web.WebInvocation;
import java.util.Objects;
import org.springframework.security.util.SimpleMethodInvocation;

/** What Spring Security's own checks would show a manager or a listener. */
final class SecuredObjects {
    private SecuredObjects() {}

    static Object of(Invocation invocation) {
        if (invocation instanceof MethodCall call) {
            return new SimpleMethodInvocation(
                    call.getTarget(), call.getMethod(), call.getArguments().toArray());
        }
        return Objects.requireNonNull(((WebInvocation) invocation).getRequest());
    }
}
