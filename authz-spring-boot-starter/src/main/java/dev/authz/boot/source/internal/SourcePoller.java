package dev.authz.boot.source.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Polls each source on a thread of its own, so that one that hangs does not hold the others up. */
final class SourcePoller implements SmartLifecycle {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private final LiveRules live;
    private final Candidate candidate;
    private final Duration interval;
    private @Nullable ScheduledExecutorService threads;

    SourcePoller(LiveRules live, Candidate candidate, Duration interval) {
        this.candidate = candidate;
        this.live = live;
        this.interval = interval;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A poll never throws.
    public synchronized void start() {
        CustomizableThreadFactory factory = new CustomizableThreadFactory("authz-rules-");
        factory.setDaemon(true);
        ScheduledExecutorService pool =
                Executors.newScheduledThreadPool(live.sources().size() + 2, factory);
        // With a fixed delay, two polls are always a whole interval apart, which a file's stability rests on.
        long delay = interval.toMillis();
        Consumer<Runnable> repeat = poll -> pool.scheduleWithFixedDelay(poll, delay, delay, TimeUnit.MILLISECONDS);
        if (candidate.name().isPresent()) {
            repeat.accept(candidate::poll);
        }
        if (!live.sources().isEmpty()) {
            pool.scheduleWithFixedDelay(
                    () -> live.reportReadsOlderThan(Instant.now().minus(PATIENCE)), 1, 1, TimeUnit.SECONDS);
        }
        live.sources().forEach(polled -> repeat.accept(() -> live.poll(polled)));
        threads = pool;
    }

    @Override
    public synchronized void stop() {
        if (threads != null) {
            threads.shutdownNow();
            threads = null;
        }
    }

    @Override
    public synchronized boolean isRunning() {
        return threads != null;
    }
}
