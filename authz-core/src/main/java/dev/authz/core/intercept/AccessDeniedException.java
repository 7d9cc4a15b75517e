package dev.authz.core.intercept;

import dev.authz.core.vote.Decision;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A denial, thrown where a request or call is stopped. Its message is fit for end users and reveals no rule. */
public final class AccessDeniedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable Decision decision;

    /** A denial by the application's own code. It reaches the client as any other does. */
    public AccessDeniedException(String message) {
        super(message);
        this.decision = null;
    }

    public AccessDeniedException(String message, Decision decision) {
        super(message);
        this.decision = decision;
    }

    /** The decision behind the denial, if there was one. */
    public Optional<Decision> getDecision() {
        return Optional.ofNullable(decision);
    }
}
