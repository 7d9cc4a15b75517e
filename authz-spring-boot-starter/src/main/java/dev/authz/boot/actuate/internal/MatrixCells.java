package dev.authz.boot.actuate.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.policy.internal.ReviewedPolicy;
import dev.authz.boot.reach.internal.Check;
import dev.authz.boot.reach.internal.Foresight;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Requirement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What one rule or check gives each column of the matrix. */
final class MatrixCells {
    private final ReviewedPolicy loaded;
    private final List<Authentication> callers;
    private final Foresight foresight;
    private final Bridge bridge;
    private final Map<List<Object>, List<Truth>> known = new HashMap<>();

    MatrixCells(ReviewedPolicy loaded, List<Authentication> callers, Foresight foresight, Bridge bridge) {
        this.loaded = loaded;
        this.callers = callers;
        this.foresight = foresight;
        this.bridge = bridge;
    }

    List<Truth> each(Function<Authentication, Truth> answer) {
        return callers.stream().map(answer).toList();
    }

    List<Truth> of(Requirement requirement, boolean theirs) {
        return known.computeIfAbsent(
                List.of(requirement.getAttributes(), requirement.getStrategy(), theirs),
                unused -> each(caller -> foresight.of(requirement, theirs, caller)));
    }

    /** A denial is certain only where the check is always reached. */
    List<Truth> of(Check check) {
        List<Truth> reached = check.requirement() != null
                ? of(check.requirement(), check.theirs())
                : check.forward() != null ? forwardTo(check.forward()) : each(caller -> Truth.UNKNOWN);
        return check.always()
                ? reached
                : reached.stream().map(truth -> truth.agreed(Truth.TRUE)).toList();
    }

    /** A forward never gives a certain denial, since it may be exempt from the rules. The checks of its target handler are not followed. */
    private List<Truth> forwardTo(String path) {
        boolean toHandler = loaded.endpoints().stream()
                .anyMatch(endpoint -> endpoint.route().controller() != null
                        && endpoint.route().pattern().matches(path));
        return each(caller -> toHandler
                ? Truth.UNKNOWN
                : loaded.policy()
                        .foresee("GET", path, caller)
                        .and(bridge.foresee("GET", path, caller))
                        .agreed(Truth.TRUE));
    }

    static List<Truth> join(List<Truth> some, List<Truth> others, BinaryOperator<Truth> how) {
        return IntStream.range(0, some.size())
                .mapToObj(i -> how.apply(some.get(i), others.get(i)))
                .toList();
    }

    static String letters(List<Truth> truths) {
        return truths.stream()
                .map(truth -> truth == Truth.TRUE ? "G" : truth == Truth.FALSE ? "D" : "?")
                .collect(Collectors.joining());
    }
}
