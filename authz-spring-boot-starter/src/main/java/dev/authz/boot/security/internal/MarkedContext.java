package dev.authz.boot.security.internal;

import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;

/**
 * An empty context that can be told from any other. A task gets one, so that its swap to an empty context shows, while
 * Spring Security's own checks go on finding nobody there.
 */
final class MarkedContext implements SecurityContext {
    private static final long serialVersionUID = 1L;

    private @Nullable Authentication authentication;

    static boolean is(SecurityContext context) {
        return context instanceof MarkedContext && context.getAuthentication() == null;
    }

    @Override
    public @Nullable Authentication getAuthentication() {
        return authentication;
    }

    @Override
    public void setAuthentication(@Nullable Authentication authentication) {
        this.authentication = authentication;
    }

    /** No session should come to depend on this class. */
    private Object writeReplace() {
        SecurityContext plain = new SecurityContextImpl();
        plain.setAuthentication(authentication);
        return plain;
    }
}
