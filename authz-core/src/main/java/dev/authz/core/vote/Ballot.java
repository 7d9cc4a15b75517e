package dev.authz.core.vote;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One voter's part in a decision.
 *
 * @param voter the voter's name
 * @param shown the attributes that it was shown, or would have been
 * @param vote its vote, or {@code null} if the decision was made before its turn
 * @param reason why, where the voter says; otherwise empty
 */
public record Ballot(
        String voter, List<ConfigAttribute> shown, @Nullable Vote vote, String reason) {}
