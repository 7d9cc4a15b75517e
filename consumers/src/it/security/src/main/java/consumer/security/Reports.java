package consumer.security;

import dev.authz.core.method.PreAuthorize;
import org.springframework.stereotype.Service;

@Service
public class Reports {
    @PreAuthorize("hasRole('r2')")
    public String ours() {
        return "ours";
    }

    @org.springframework.security.access.prepost.PreAuthorize("@tally.count() and hasRole('r2')")
    public String theirs() {
        return "theirs";
    }
}
