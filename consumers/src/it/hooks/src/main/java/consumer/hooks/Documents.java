package consumer.hooks;

import org.springframework.security.access.prepost.PreAuthorize;

/** Has Spring Security's annotations, which authz enforces unless its method security is on. */
public class Documents {
    @PreAuthorize("hasRole('STAFF')")
    public String read() {
        return "read";
    }

    @PreAuthorize("permitAll()")
    public String list() {
        return "listed";
    }
}
