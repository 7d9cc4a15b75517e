package dev.authz.boot.caller.internal;

import dev.authz.boot.unpublished.internal.FlowAdapters;
import dev.authz.boot.unpublished.internal.SharingOperators;
import dev.authz.core.analysis.Finding;
import java.util.List;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.env.Environment;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Operators;

/** Makes each Reactor pipeline run for whoever subscribed, whichever thread signals. */
final class ReactorPropagation implements Carrier, SmartInitializingSingleton {
    private static final String LAST = SubscriberCapture.class.getName();
    private static final String SETTING = "spring.reactor.context-propagation";

    private final boolean declined;
    private boolean started;

    ReactorPropagation(Environment environment) {
        this.declined =
                "limited".equalsIgnoreCase(environment.getProperty(SETTING, "").strip());
    }

    @Override
    public void start() {
        if (!declined && !started) {
            started = true;
            Hooks.enableAutomaticContextPropagation();
            Hooks.onLastOperator(CallerAccessor.KEY, SubscriberCapture::around);
            Hooks.onEachOperator(
                    CallerAccessor.KEY,
                    Operators.<Object>liftPublisher(
                            SharingOperators::includes,
                            (operator, subscriber) ->
                                    new OwnContextSubscriber(subscriber, subscriber.currentContext())));
            SharingOperators.prove();
 if (SuspendFunctions.BRIDGED) {
 FlowAdapters.prove();
                Hooks.onEachOperator(FlowPublishers.class.getName(), FlowPublishers::bind);
                Hooks.onLastOperator(FlowPublishers.class.getName(), FlowPublishers::bind);
            }
        }
    }

    /** Puts ours behind the hooks that other beans have added, as Spring Security does for WebClient. */
    @Override
    public void afterSingletonsInstantiated() {
        if (started) {

            Hooks.resetOnLastOperator(LAST);
            Hooks.onLastOperator(LAST, SubscriberCapture::around);
            Hooks.resetOnLastOperator(CallerAccessor.KEY);
        }
    }

    @Override
    public List<Finding> gaps() {
        return !declined
                ? List.of()
                : List.of(
                        new Finding(
                                Finding.Severity.ERROR,
                                SETTING,
                                "limited",
                                "Without automatic context propagation, a Reactor stage that another request resumes would call secured methods as that request's caller. Remove the setting, or set it to auto."));
    }
}
