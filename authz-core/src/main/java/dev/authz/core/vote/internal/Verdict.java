package dev.authz.core.vote.internal;

import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Vote;
import java.util.List;
import java.util.Objects;

/** A vote that can later say why. The built-in voters keep theirs ready-made, so that voting allocates nothing. */
public class Verdict {
    public static final Verdict ABSTAINED = of(Vote.ABSTAIN, "");
    private static final Verdict GRANTED = of(Vote.GRANT, "");
    private static final Verdict DENIED = of(Vote.DENY, "");

    private final Vote vote;
    private final boolean failed;
    private final String reason;

    /** For a subclass that words its reason only when asked. */
    protected Verdict(Vote vote) {
        this(vote, false, "");
    }

    private Verdict(Vote vote, boolean failed, String reason) {
        this.vote = vote;
        this.failed = failed;
        this.reason = reason;
    }

    public static Verdict of(Vote vote) {
        return switch (Objects.requireNonNull(vote, "The voter returned null; return Vote.ABSTAIN for no opinion")) {
            case GRANT -> GRANTED;
            case ABSTAIN -> ABSTAINED;
            case DENY -> DENIED;
        };
    }

    public static Verdict of(Vote vote, String reason) {
        return new Verdict(vote, false, reason);
    }

    /** The verdict of a voter that threw, which denies whatever the others say. */
    public static Verdict failure(String cause) {
        return new Verdict(Vote.DENY, true, "it threw " + cause);
    }

    public final Vote vote() {
        return vote;
    }

    public final boolean failed() {
        return failed;
    }

    public String reason(List<ConfigAttribute> shown) {
        return reason;
    }

    /** The authorities whose absence led to this verdict. */
    public List<String> wanted(List<ConfigAttribute> shown) {
        return List.of();
    }
}
