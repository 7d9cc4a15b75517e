package dev.authz.boot.actuate.internal;

import dev.authz.core.intercept.AuthorizationEvent;
import dev.authz.core.text.internal.Text;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Requirement;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.boot.actuate.audit.listener.AbstractAuditListener;
import org.springframework.boot.actuate.audit.listener.AuditApplicationEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.event.EventListener;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.util.function.SingletonSupplier;

/** Hands denials to Boot's audit events, where the application has a repository for them. */
final class DenialAudit {
    private final ApplicationContext context;
    private final Supplier<Boolean> auditing;

    DenialAudit(ApplicationContext context) {
        this.context = context;
        this.auditing = SingletonSupplier.of(() -> context.getBeanNamesForType(AbstractAuditListener.class).length > 0);
    }

    /** First, so that another listener's exception cannot keep a denial out of the record. */
    @EventListener
    @Order(Ordered.HIGHEST_PRECEDENCE)
    void on(AuthorizationEvent event) {
        Decision decision = event.decision();
        if (!decision.isGranted() && auditing.get()) {
            Map<String, Object> data = Map.of(
                    "target", Text.clipped(decision.getInvocation().describe()),
                    "rule", decision.getRequirement().map(Requirement::describe).orElse("none"),
                    "reason", decision.explain());
            context.publishEvent(new AuditApplicationEvent(
                    decision.getInvocation().getCaller().getName(), "AUTHORIZATION_FAILURE", data));
        }
    }
}
