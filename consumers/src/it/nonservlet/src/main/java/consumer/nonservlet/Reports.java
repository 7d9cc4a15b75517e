package consumer.nonservlet;

import dev.authz.core.method.PreAuthorize;
import org.springframework.stereotype.Service;

@Service
public class Reports {
    @PreAuthorize("hasRole('r2')")
    public String read() {
        return "report";
    }
}
