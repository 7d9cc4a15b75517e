package dev.authz.core.identity.internal;

import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Another library's role hierarchy. It is asked at each check, since it may change, and may not exist yet at start-up. */
public interface ForeignRoles {
    /** All that these authorities imply. */
    Collection<String> reached(Collection<String> held);

    /** What each authority implies at present, or null if only code of the application's can tell. */
    @Nullable
    Map<String, Collection<String>> listed();

    /** Whether {@link #listed} gives a map, so that asking runs nothing of the application's. */
    boolean isListed();
}
