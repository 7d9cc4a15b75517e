package dev.authz.boot.servlet.internal.reply;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether the reply to one request may depend on who asked, and so must stay out of shared caches. */
public final class CacheMarking {
    private volatile @Nullable PrivateResponse response;
    private volatile boolean personal;

    /** Takes the response of each dispatch, and null once the request has ended. */
    public void applyTo(@Nullable PrivateResponse current) {
        response = current;
        if (personal) {
            keepPrivate();
        }
    }

    public void keepPrivate() {
        personal = true;
        Optional.ofNullable(response).ifPresent(PrivateResponse::keepPrivate);
    }
}
