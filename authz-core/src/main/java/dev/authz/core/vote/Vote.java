package dev.authz.core.vote;

/** A voter's answer. */
public enum Vote {
    GRANT,
    /** No opinion: what a voter answers when it is shown none of its own attributes. */
    ABSTAIN,
    DENY
}
