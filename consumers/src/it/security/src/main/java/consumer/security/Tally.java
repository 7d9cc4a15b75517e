package consumer.security;

import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.stereotype.Component;

/** Counts how often an expression is evaluated. */
@Component
public class Tally {
    private final AtomicInteger count = new AtomicInteger();

    public boolean count() {
        return count.incrementAndGet() > 0;
    }

    int take() {
        return count.getAndSet(0);
    }
}
