package dev.authz.core.intercept.internal;

import dev.authz.core.analysis.internal.Rehearsal;
import dev.authz.core.intercept.AuthorizationEvent;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Tells the log, metrics and listeners about decisions. None of them can change one. */
public record DecisionPublisher(
        Consumer<AuthorizationEvent> listeners, List<DecisionObserver> observers, boolean publishSuccess) {
    private static final Log log = LogFactory.getLog("dev.authz.decisions");

    private static final ThreadLocal<Boolean> PUBLISHING = ThreadLocal.withInitial(() -> false);

    void granted(Decision decision) {
        if (Rehearsal.isActive()) {
            return;
        }
        observe(decision);
        if (decision.getRequirement().isEmpty()) {
            publish(new AuthorizationEvent.PublicInvocation(decision));
        } else if (publishSuccess) {
            publish(new AuthorizationEvent.Authorized(decision));
        }
    }

    void denied(AuthorizationEvent event) {
        if (Rehearsal.isActive()) {
            return;
        }
        observe(event.decision());
        if (log.isDebugEnabled()) {
            log.debug(event.decision().explain());
        }
        publish(event);
    }

    private void observe(Decision decision) {
        for (int i = 0; i < observers.size(); i++) {
            try {
                observers.get(i).decided(decision);
            } catch (RuntimeException e) {
                log.warn("Counting a decision failed: " + Text.failure(e));
            }
        }
    }

    /** A listener may call secured methods. Their events would reach it again, without end. */
    private void publish(AuthorizationEvent event) {
        if (PUBLISHING.get()) {
            return;
        }
        PUBLISHING.set(true);
        try {
            if (!(event instanceof AuthorizationEvent.PublicInvocation)) {
                // A listener may run on another thread, where it is too late to identify the caller.
                event.decision().getInvocation().getCaller();
            }
            listeners.accept(event);
        } catch (Exception e) {
            log.warn("Publishing " + event.getClass().getSimpleName() + " failed, and the decision stands: "
                    + Text.failure(e));
        } finally {
            PUBLISHING.set(false);
        }
    }
}
