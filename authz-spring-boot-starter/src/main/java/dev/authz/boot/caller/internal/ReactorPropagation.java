package dev.authz.boot.caller.internal;

import dev.authz.boot.unpublished.internal.FlowAdapters;
import dev.authz.boot.unpublished.internal.SharingOperators;
import dev.authz.core.analysis.Finding;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Operators;

/**
 * Makes each Reactor pipeline run for whoever subscribed, whichever thread signals. Its hooks hold for the whole JVM, so they are
 * installed only where something needs a caller.
 */
final class ReactorPropagation implements Carrier, SmartInitializingSingleton {
    private static final Log log = LogFactory.getLog(ReactorPropagation.class);
    private static final String LAST = SubscriberCapture.class.getName();
    private static final String SETTING = "spring.reactor.context-propagation";

    private final String setting;
    private final boolean declined;
    private final CallerReaders readers;
    private boolean watching;
    private boolean started;

    ReactorPropagation(Environment environment, ConfigurableListableBeanFactory beans) {
        this.setting = environment.getProperty(SETTING, "").strip();
        this.declined = setting.equalsIgnoreCase("limited");
        this.readers = new CallerReaders(beans);
    }

    /** Where others turn automatic propagation on, Reactor carries the caller anyway, and needs the hooks to carry the right one. */
    @Override
    public void startIfNeeded() {
        watching = true;
        if (!declined
                && !started
                && (setting.equalsIgnoreCase("auto")
                        || Hooks.isAutomaticContextPropagationEnabled()
                        || readers.exist())) {
            start();
        }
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
                            (operator, next) -> new OwnContextSubscriber(next, next.currentContext())));
            SharingOperators.prove();
            if (SuspendFunctions.RUN_AS_MONOS) {
                FlowAdapters.prove();
                Hooks.onEachOperator(FlowPublishers.class.getName(), FlowPublishers::bind);
                Hooks.onLastOperator(FlowPublishers.class.getName(), FlowPublishers::bind);
            }
        }
    }

    /** Puts our hook behind those that other beans have added, such as Spring Security's for WebClient. */
    @Override
    public void afterSingletonsInstantiated() {
        if (watching) {
            // A bean may have another class than its definition showed.
            startIfNeeded();
        }
        if (started) {

            Hooks.resetOnLastOperator(LAST);
            Hooks.onLastOperator(LAST, SubscriberCapture::around);
            Hooks.resetOnLastOperator(CallerAccessor.KEY);
        } else if (watching && !declined) {
            log.info(
                    "authz found no code that needs the caller, so Reactor pipelines do not carry it. If a pipeline reads it,"
                            + " set " + SETTING
                            + "=auto; a stage could otherwise find nobody, or another request's caller.");
        }
    }

    @Override
    public List<Finding> gaps() {
        String message =
                "Without automatic context propagation, a Reactor stage that another request resumes would call secured methods as that request's caller. Remove the setting, or set it to auto.";
        return declined ? List.of(new Finding(Finding.Severity.ERROR, SETTING, "limited", message)) : List.of();
    }
}
