package dev.authz.boot.caller.internal;

import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.util.context.Context;

/** Passes each signal on with the thread set up from the context that is its subscriber's own. */
record OwnContextSubscriber(CoreSubscriber<? super Object> actual, Context context) implements CoreSubscriber<Object> {
    private static final ContextSnapshotFactory SNAPSHOTS =
            ContextSnapshotFactory.builder().clearMissing(true).build();

    /** Gives a subscriber who has no caller yet what the present thread holds, as Reactor itself does for block. */
    static CoreSubscriber<? super Object> capturing(CoreSubscriber<? super Object> actual) {
        Context own = actual.currentContext();
        if (own.hasKey(CallerAccessor.KEY)) {
            return actual;
        }
        Context captured = SNAPSHOTS.captureAll().updateContext(Context.empty());
        return new OwnContextSubscriber(actual, captured.putAll(own.readOnly()));
    }

    private void signal(Runnable signal) {
        ContextSnapshot.Scope scope = SNAPSHOTS.setThreadLocalsFrom(context);
        try {
            signal.run();
        } finally {
            scope.close();
        }
    }

    @Override
    public Context currentContext() {
        return context;
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        signal(() -> actual.onSubscribe(subscription));
    }

    @Override
    public void onNext(Object value) {
        signal(() -> actual.onNext(value));
    }

    @Override
    public void onError(Throwable failure) {
        signal(() -> actual.onError(failure));
    }

    @Override
    public void onComplete() {
        signal(actual::onComplete);
    }
}
