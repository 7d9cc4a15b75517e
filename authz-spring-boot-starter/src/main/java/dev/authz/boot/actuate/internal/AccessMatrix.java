package dev.authz.boot.actuate.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.policy.internal.CoveredRoute;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.ReviewedPolicy;
import dev.authz.boot.reach.internal.Check;
import dev.authz.boot.reach.internal.Foresight;
import dev.authz.boot.reach.internal.Reach;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.policy.internal.EndpointCoverage;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.web.util.UriUtils;

/** Which caller can reach which endpoint. No bean or voter of the application is run, so an answer that needs one is "depends". */
record AccessMatrix(
        PolicyInForce rules,
        RequestSimulator simulator,
        ImaginedCallers callers,
        Reach reach,
        Supplier<Foresight> foresight,
        Bridge bridge) {
    private static final int EXAMPLES = 8;
    private static final int CHECKS = 50;

    Map<String, Object> describe() {
        ReviewedPolicy loaded = rules.reviewed();
        IdentityHashMap<CoveredRoute, Bridge.Forecast> theirs = new IdentityHashMap<>();
        loaded.endpoints().forEach(endpoint -> theirs.put(endpoint, bridge.forecast(endpoint.route())));
        List<ImaginedCallers.Column> columns = callers.columns(
                loaded,
                loaded.endpoints().stream()
                        .flatMap(endpoint -> reach.behind(endpoint.route()).stream())
                        .flatMap(check -> Stream.ofNullable(check.requirement())),
                theirs.values().stream().flatMap(outlook -> outlook.authorities().stream()));
        MatrixCells cells = new MatrixCells(
                loaded, columns.stream().map(ImaginedCallers.Column::caller).toList(), foresight.get(), bridge);
        return Json.object(
                "callers",
                columns.stream()
                        .map(column -> Json.object(
                                "label", column.label(), "kind", column.kind(), "parameters", column.parameters()))
                        .toList(),
                "endpoints",
                loaded.endpoints().stream()
                        .map(endpoint -> row(endpoint, cells, Objects.requireNonNull(theirs.get(endpoint))))
                        .toList());
    }

    private Map<String, Object> row(CoveredRoute endpoint, MatrixCells cells, Bridge.Forecast theirs) {
        List<Truth> all = endpoint.shares().stream()
                .map(share -> byRules(endpoint.route(), share, cells))
                .reduce((some, others) -> MatrixCells.join(some, others, Truth::agreed))
                .orElse(cells.each(caller -> Truth.UNKNOWN));
        // Under run-as, the annotations see a caller with more authorities than the column's.
        boolean raised = endpoint.shares().stream()
                .anyMatch(share ->
                        share.entry() != null && rules.current().engine().involvesPipeline(share.entry()));
        Map<List<String>, List<Truth>> checks = new LinkedHashMap<>();
        checks.put(List.of("Spring Security's own URL rules", ""), cells.each(theirs.answer()));
        for (Check check : reach.behind(endpoint.route())) {
            checks.merge(
                    List.of(check.text(), check.place()),
                    raised ? cells.each(caller -> Truth.UNKNOWN) : cells.of(check),
                    (some, others) -> MatrixCells.join(some, others, Truth::and));
        }
        checks.values().removeIf(truths -> truths.stream().allMatch(Truth.TRUE::equals));
        all = checks.values().stream().reduce(all, (some, others) -> MatrixCells.join(some, others, Truth::and));
        if (!theirs.signsIn()) {
            // The first column is the anonymous caller's.
            List<Truth> asAnonymous = Collections.nCopies(all.size(), all.get(0));
            checks.put(
                    List.of("No chain of Spring Security's may sign the caller in here", ""),
                    MatrixCells.join(all, asAnonymous, (own, other) -> own == other ? Truth.TRUE : Truth.UNKNOWN));
            all = MatrixCells.join(all, asAnonymous, Truth::agreed);
        }
        if (!all.stream().allMatch(Truth.TRUE::equals)
                && !bridge.anonymousAuthorities().isEmpty()) {
            checks.put(
                    List.of("Spring Security gives anonymous callers authorities of its own", ""),
                    cells.each(caller -> caller.isAnonymous() ? Truth.UNKNOWN : Truth.TRUE));
            all = Stream.concat(Stream.of(Truth.UNKNOWN), all.stream().skip(1)).toList();
        }
        Map<String, Object> row = PolicyOverview.endpoint(endpoint);
        row.put("cells", MatrixCells.letters(all));
        row.put(
                "checks",
                checks.entrySet().stream()
                        .limit(CHECKS)
                        .map(check -> Json.object(
                                "check",
                                check.getKey().get(0),
                                "place",
                                check.getKey().get(1),
                                "cells",
                                MatrixCells.letters(check.getValue())))
                        .toList());
        row.put(
                "examples",
                endpoint.shares().stream()
                        .limit(EXAMPLES)
                        .map(share -> Json.object(
                                "method",
                                share.method(),
                                "path",
                                UriUtils.encodePath(share.path(), StandardCharsets.UTF_8)))
                        .toList());
        return row;
    }

    /** What the URL rules give each caller for one share of a route's requests. */
    private List<Truth> byRules(Route route, EndpointCoverage.Share share, MatrixCells cells) {
        return switch (simulator.basisOf(route)) {
            case NOTHING -> cells.each(caller -> Truth.TRUE);
            case METADATA_SOURCE -> cells.each(caller -> Truth.UNKNOWN);
            case RULE_LIST ->
                share.entry() != null
                        ? cells.of(share.entry(), false)
                        : cells.each(caller ->
                                Truth.of(!rules.current().engine().voting().rejectPublicInvocations()));
        };
    }
}
