package dev.authz.boot.servlet.internal.request;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What has been let through in one request. */
public final class AdmittedPaths {
    private record Target(String method, String path) {}

    private final List<Target> admitted = new ArrayList<>(2);

    /** Records that a target needs no further decision in this request. */
    public void add(String method, String path) {
        admitted.add(new Target(method, path));
    }

    /** Whether the path was admitted for this method, or for any if that is null. */
    public boolean contains(@Nullable String method, String path) {
        return method == null
                ? admitted.stream().anyMatch(target -> target.path().equals(path))
                : admitted.contains(new Target(method, path));
    }

    public void forget() {
        admitted.clear();
    }
}
