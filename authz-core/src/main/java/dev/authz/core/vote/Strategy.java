package dev.authz.core.vote;

import java.util.Locale;

/** How votes are counted. */
public enum Strategy {
    /** The first grant wins; otherwise any deny denies. */
    AFFIRMATIVE,
    /** The majority of grants and denies wins. */
    CONSENSUS,
    /** Voters see one attribute at a time. The first deny denies; otherwise any grant grants. */
    UNANIMOUS;

    /** The name as written in configuration. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
