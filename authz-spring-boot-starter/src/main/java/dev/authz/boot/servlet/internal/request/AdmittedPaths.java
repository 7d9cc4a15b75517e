package dev.authz.boot.servlet.internal.request;

import dev.authz.core.vote.Decision;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What has been let through in one request. */
public final class AdmittedPaths {
    /** The decision is null for a target that was spared one. */
    public record Admission(
            String method, String path, @Nullable Decision decision) {}

    private final List<Admission> admitted = new ArrayList<>(2);

    /** Records that a target needs no further decision in this request. */
    public void add(String method, String path, @Nullable Decision decision) {
        admitted.add(new Admission(method, path, decision));
    }

    /** The latest admission of the path for this method, or for any if that is null. */
    public @Nullable Admission find(@Nullable String method, String path) {
        for (int i = admitted.size() - 1; i >= 0; i--) {
            Admission each = admitted.get(i);
            if (each.path().equals(path) && (method == null || each.method().equals(method))) {
                return each;
            }
        }
        return null;
    }

    public void forget() {
        admitted.clear();
    }
}
