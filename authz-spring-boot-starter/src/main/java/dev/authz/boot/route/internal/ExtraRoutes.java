package dev.authz.boot.route.internal;

import java.util.List;

/** Something that answers requests and is not among Spring MVC's mappings, such as the login page. */
public interface ExtraRoutes {
    /** The routes that are subject to the rules. */
    default List<Route> endpoints() {
        return List.of();
    }

    /** The paths that are answered whatever the rules say. A rule for such a path is harmless, and gets no warning. */
    default List<String> openPaths() {
        return List.of();
    }

    /** Patterns that another library's filter may answer. A rule for one gets no warning either. */
    default List<String> filterPaths() {
        return List.of();
    }
}
