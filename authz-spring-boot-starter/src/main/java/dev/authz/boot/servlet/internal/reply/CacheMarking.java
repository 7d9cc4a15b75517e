package dev.authz.boot.servlet.internal.reply;

import dev.authz.core.analysis.internal.Rehearsal;
import java.util.List;

/** Whether the reply to one request may depend on who asked, and so must stay out of shared caches. */
public final class CacheMarking {
    private volatile List<PrivateResponse> responses = List.of();
    private volatile boolean personal;

    /** Names all the responses through which the application may write at present. */
    public void applyTo(PrivateResponse... current) {
        responses = List.of(current);
        if (personal) {
            responses.forEach(PrivateResponse::keepPrivate);
        }
    }

    public void release() {
        responses = List.of();
    }

    public void keepPrivate() {
        if (!personal && !Rehearsal.isActive()) {
            personal = true;
            responses.forEach(PrivateResponse::keepPrivate);
        }
    }

    public boolean isPersonal() {
        return personal;
    }
}
