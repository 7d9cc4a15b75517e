package dev.authz.boot.caller.internal;

import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.util.context.Context;

/** Passes each signal on with the thread set up from its subscriber's own context. */
record OwnContextSubscriber(CoreSubscriber<? super Object> actual) implements CoreSubscriber<Object> {
    private static final ContextSnapshotFactory SNAPSHOTS =
            ContextSnapshotFactory.builder().clearMissing(true).build();

    private void signal(Runnable signal) {
        ContextSnapshot.Scope scope = SNAPSHOTS.setThreadLocalsFrom(actual.currentContext());
        try {
            signal.run();
        } finally {
            scope.close();
        }
    }

    @Override
    public Context currentContext() {
        return actual.currentContext();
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
