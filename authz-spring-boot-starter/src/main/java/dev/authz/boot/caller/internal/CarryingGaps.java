package dev.authz.boot.caller.internal;

import dev.authz.core.analysis.Finding;
import java.util.List;

/** The places where a caller cannot be carried, and so one request's work could run for another's caller. */
@FunctionalInterface
public interface CarryingGaps {
    List<Finding> gaps();
}
