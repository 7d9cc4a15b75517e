package dev.authz.core.intercept;

import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A denial, thrown where a request or call is stopped. Its message is fit for end users and reveals no rule. */
public final class AccessDeniedException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    // Handlers that log the first frame need one.
    private static final StackTraceElement[] BY_A_RULE = {
        new StackTraceElement(AccessDeniedException.class.getName(), "<init>", null, -1)
    };

    private final transient @Nullable Decision decision;
    private final boolean traced;

    /** A denial by the application's own code. It reaches the client as any other does. */
    public AccessDeniedException(String message) {
        super(message);
        this.decision = null;
        this.traced = true;
        super.fillInStackTrace();
    }

    public AccessDeniedException(String message, Decision decision) {
        super(message);
        this.decision = decision;
        this.traced = decision == null || !(decision.getInvocation() instanceof WebInvocation);
        if (traced) {
            super.fillInStackTrace();
        } else {
            setStackTrace(BY_A_RULE);
        }
    }

    /** A denial by a URL rule has a trace of one frame. The whole would cost more than the decision and show only filters. */
    @Override
    public synchronized Throwable fillInStackTrace() {
        return traced ? super.fillInStackTrace() : this;
    }

    /** The decision behind the denial, if there was one. */
    public Optional<Decision> getDecision() {
        return Optional.ofNullable(decision);
    }
}
