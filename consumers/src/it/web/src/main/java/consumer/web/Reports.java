package consumer.web;

import dev.authz.core.method.PreAuthorize;
import java.util.concurrent.CompletableFuture;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;

@Service
public class Reports {
    @PreAuthorize("hasRole('r2')")
    public String read() {
        return "report";
    }

    @Async
    @PreAuthorize("hasRole('r2')")
    public CompletableFuture<String> prepare() {
        return CompletableFuture.completedFuture("report on " + Thread.currentThread());
    }
}
