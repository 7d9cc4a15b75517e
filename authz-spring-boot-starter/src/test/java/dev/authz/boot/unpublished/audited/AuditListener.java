package dev.authz.boot.unpublished.audited;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import java.util.Optional;

/** Stands for a class that no bean names and a library finds by itself, as Hibernate finds an entity's listener. */
public final class AuditListener {
    public Optional<Authentication> author() {
        return SecurityContextHolder.getAuthentication();
    }
}
