package dev.authz.boot.actuate.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.policy.internal.CoveredRoute;
import dev.authz.boot.policy.internal.ReviewedPolicy;
import dev.authz.boot.reach.internal.Check;
import dev.authz.boot.reach.internal.Foresight;
import dev.authz.boot.reach.internal.Reach;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.vote.Requirement;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.web.util.UriUtils;

/**
 * Which caller can reach which endpoint, under the present version of the rules. No bean or voter of the application is
 * run, so an answer that needs one is "depends". Each list of truths has a cell for each column.
 */
final class AccessMatrix {
    private static final int MOST_EXAMPLES = 8;
    private static final int MOST_CHECKS = 50;

    private record CheckName(String text, String place) {}

    private final RequestSimulator simulator;
    private final Reach reach;
    private final Foresight foresight;
    private final Bridge bridge;
    private final ReviewedPolicy loaded;
    private final List<ImaginedCallers.Column> columns;
    private final IdentityHashMap<CoveredRoute, Bridge.Forecast> forecasts = new IdentityHashMap<>();
    private final Map<List<Object>, List<Truth>> foreseen = new HashMap<>();

    AccessMatrix(RequestSimulator simulator, ImaginedCallers callers, Reach reach, Foresight foresight, Bridge bridge) {
        this.simulator = simulator;
        this.reach = reach;
        this.foresight = foresight;
        this.bridge = bridge;
        this.loaded = simulator.rules().reviewed();
        loaded.endpoints().forEach(endpoint -> forecasts.put(endpoint, bridge.forecast(endpoint.route())));
        Stream<Requirement> checks = loaded.endpoints().stream()
                .flatMap(endpoint -> reach.behind(endpoint.route()).stream())
                .flatMap(check -> Stream.ofNullable(check.requirement()));
        Stream<String> bridged = forecasts.values().stream().flatMap(forecast -> forecast.authorities().stream());
        this.columns = callers.columns(loaded, checks, bridged);
    }

    Map<String, Object> describe() {
        return Json.object(
                "callers", Json.array(columns, ImaginedCallers.Column::describe),
                "endpoints", Json.array(loaded.endpoints(), this::row));
    }

    private Map<String, Object> row(CoveredRoute endpoint) {
        Bridge.Forecast forecast = Objects.requireNonNull(forecasts.get(endpoint));
        List<Truth> cells = endpoint.shares().stream()
                .map(share -> byRules(endpoint.route(), share))
                .reduce(cellwise(Truth::agreed))
                .orElse(all(Truth.UNKNOWN));
        Map<CheckName, List<Truth>> checks = checksThatMayDeny(endpoint, forecast);
        cells = checks.values().stream().reduce(cells, cellwise(Truth::and));
        if (!forecast.signsIn()) {
            // The first column is the anonymous caller's.
            List<Truth> asAnonymous = all(cells.get(0));
            checks.put(
                    new CheckName("No chain of Spring Security's may sign the caller in here", ""),
                    cellwise((own, other) -> own == other ? Truth.TRUE : Truth.UNKNOWN)
                            .apply(cells, asAnonymous));
            cells = cellwise(Truth::agreed).apply(cells, asAnonymous);
        }
        if (!cells.equals(all(Truth.TRUE)) && !bridge.anonymousAuthorities().isEmpty()) {
            checks.put(
                    new CheckName("Spring Security gives anonymous callers authorities of its own", ""),
                    each(caller -> caller.isAnonymous() ? Truth.UNKNOWN : Truth.TRUE));
            cells = Stream.concat(Stream.of(Truth.UNKNOWN), cells.stream().skip(1))
                    .toList();
        }
        Map<String, Object> row = PolicyOverview.endpoint(endpoint);
        row.put("cells", letters(cells));
        row.put("checks", Json.array(checks.entrySet(), MOST_CHECKS, AccessMatrix::check));
        row.put("examples", Json.array(endpoint.shares(), MOST_EXAMPLES, AccessMatrix::example));
        return row;
    }

    private static Map<String, Object> check(Map.Entry<CheckName, List<Truth>> check) {
        CheckName name = check.getKey();
        return Json.object("check", name.text(), "place", name.place(), "cells", letters(check.getValue()));
    }

    private static Map<String, Object> example(EndpointCoverage.Share share) {
        return Json.object("method", share.method(), "path", UriUtils.encodePath(share.path(), StandardCharsets.UTF_8));
    }

    private Map<CheckName, List<Truth>> checksThatMayDeny(CoveredRoute endpoint, Bridge.Forecast forecast) {
        // Under run-as, the annotations see a caller with more authorities than the column's.
        boolean raised = endpoint.rules().anyMatch(loaded.policy().engine()::involvesPipeline);
        Map<CheckName, List<Truth>> checks = new LinkedHashMap<>();
        checks.put(new CheckName("Spring Security's own URL rules", ""), each(forecast.answer()));
        for (Check check : reach.behind(endpoint.route())) {
            List<Truth> cells = raised ? all(Truth.UNKNOWN) : byCheck(check);
            checks.merge(new CheckName(check.text(), check.place()), cells, cellwise(Truth::and));
        }
        checks.values().removeIf(all(Truth.TRUE)::equals);
        return checks;
    }

    /** What the URL rules give each caller for one share of a route's requests. */
    private List<Truth> byRules(Route route, EndpointCoverage.Share share) {
        boolean openWithoutRule = !loaded.policy().engine().voting().rejectPublicInvocations();
        return switch (simulator.basisOf(route)) {
            case NOTHING -> all(Truth.TRUE);
            case METADATA_SOURCE -> all(Truth.UNKNOWN);
            case RULE_LIST -> share.entry() != null ? foresee(share.entry(), false) : all(Truth.of(openWithoutRule));
        };
    }

    /** A denial is certain only where the check is always reached. */
    private List<Truth> byCheck(Check check) {
        List<Truth> reached = check.requirement() != null
                ? foresee(check.requirement(), check.theirs())
                : check.forward() != null ? byForward(check.forward()) : all(Truth.UNKNOWN);
        return check.always() ? reached : cellwise(Truth::agreed).apply(reached, all(Truth.TRUE));
    }

    /** A forward never gives a certain denial, since it may be exempt from the rules. The checks of its target handler are not followed. */
    private List<Truth> byForward(String path) {
        if (loaded.endpoints().stream().anyMatch(endpoint -> endpoint.isControllerFor(path))) {
            return all(Truth.UNKNOWN);
        }
        return each(caller -> loaded.policy()
                .foresee("GET", path, caller)
                .and(bridge.foresee("GET", path, caller))
                .agreed(Truth.TRUE));
    }

    private List<Truth> foresee(Requirement requirement, boolean bySpringSecurity) {
        return foreseen.computeIfAbsent(
                List.of(requirement.getAttributes(), requirement.getStrategy(), bySpringSecurity),
                unused -> each(caller -> foresight.of(requirement, bySpringSecurity, caller)));
    }

    private List<Truth> each(Function<Authentication, Truth> answer) {
        return columns.stream().map(column -> answer.apply(column.caller())).toList();
    }

    private List<Truth> all(Truth answer) {
        return Collections.nCopies(columns.size(), answer);
    }

    private static BinaryOperator<List<Truth>> cellwise(BinaryOperator<Truth> join) {
        return (some, others) -> IntStream.range(0, some.size())
                .mapToObj(i -> join.apply(some.get(i), others.get(i)))
                .toList();
    }

    private static String letters(List<Truth> cells) {
        return cells.stream()
                .map(truth -> truth == Truth.TRUE ? "G" : truth == Truth.FALSE ? "D" : "?")
                .collect(Collectors.joining());
    }
}
