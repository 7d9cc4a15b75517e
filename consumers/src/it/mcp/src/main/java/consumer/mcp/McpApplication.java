package consumer.mcp;

import dev.authz.core.method.PreAuthorize;
import java.time.Duration;
import org.springframework.ai.mcp.annotation.McpTool;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.stereotype.Service;
import reactor.core.publisher.Mono;

@SpringBootApplication
public class McpApplication {
    @Service
    public static class Vault {
        @PreAuthorize("hasRole('ADMIN')")
        public String read() {
            return "the secret";
        }
    }

    @Service
    public static class Tools {
        private final Vault vault;

        Tools(Vault vault) {
            this.vault = vault;
        }

        @McpTool(description = "Secured itself")
        @PreAuthorize("hasRole('ADMIN')")
        public Mono<String> direct() {
            return Mono.just("the secret");
        }

        @McpTool(description = "Calls a secured method on another thread")
        public Mono<String> delayed() {
            return Mono.delay(Duration.ofMillis(5)).map(tick -> vault.read());
        }
    }
}
