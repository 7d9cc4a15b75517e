package dev.authz.boot.actuate.internal;

import dev.authz.boot.policy.internal.CoveredRoute;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.policy.internal.ReviewedPolicy;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.vote.Requirement;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;

/** Endpoints by callers. It runs no bean or voter of the application's, so what hangs on one "depends". */
record AccessMatrix(PolicyInForce rules, RequestSimulator simulator, ImaginedCallers callers) {
    private static final int EXAMPLES = 8;

    Map<String, Object> describe() {
        ReviewedPolicy loaded = rules.reviewed();
        Engine engine = loaded.policy().engine();
        List<ImaginedCallers.Column> columns = callers.columns(loaded);
        Map<List<Object>, List<Truth>> known = new HashMap<>();
        Function<Requirement, List<Truth>> outlook = requirement -> known.computeIfAbsent(
                List.of(requirement.getAttributes(), requirement.getStrategy()),
                unused -> columns.stream()
                        .map(column -> engine.foresee(requirement, column.caller()))
                        .toList());
        return Json.object(
                "callers",
                        columns.stream()
                                .map(column -> Json.object(
                                        "label",
                                        column.label(),
                                        "kind",
                                        column.kind(),
                                        "parameters",
                                        column.parameters()))
                                .toList(),
                "endpoints",
                        loaded.endpoints().stream()
                                .map(endpoint -> row(endpoint, columns.size(), outlook))
                                .toList());
    }

    private Map<String, Object> row(CoveredRoute endpoint, int width, Function<Requirement, List<Truth>> outlook) {
        List<List<Truth>> byRule = endpoint.shares().stream()
                .map(share -> {
                    RuleEntry entry = share.entry();
                    Truth regardless = regardlessOfCaller(endpoint.route(), share);
                    return regardless != null
                            ? Collections.nCopies(width, regardless)
                            : outlook.apply(Objects.requireNonNull(entry));
                })
                .toList();
        // Behind run-as, the annotations judge another caller than the column's.
        boolean raised = endpoint.shares().stream()
                .anyMatch(share ->
                        share.entry() != null && rules.current().engine().involvesPipeline(share.entry()));
        List<List<Truth>> byAnnotation = endpoint.annotations().stream()
                .map(annotation -> raised ? Collections.nCopies(width, Truth.UNKNOWN) : outlook.apply(annotation))
                .toList();
        StringBuilder cells = new StringBuilder();
        for (int i = 0; i < width; i++) {
            int column = i;
            Truth url = byRule.stream()
                    .map(row -> row.get(column))
                    .reduce((a, b) -> a == b ? a : Truth.UNKNOWN)
                    .orElse(Truth.UNKNOWN);
            Truth all = byAnnotation.stream().map(row -> row.get(column)).reduce(url, Truth::and);
            cells.append(all == Truth.TRUE ? 'G' : all == Truth.FALSE ? 'D' : '?');
        }
        Map<String, Object> row = PolicyOverview.endpoint(endpoint);
        row.put("cells", cells.toString());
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

    /** The outcome where no listed rule decides, and otherwise null. */
    private @Nullable Truth regardlessOfCaller(Route route, EndpointCoverage.Share share) {
        if (!simulator.settings().enabled()
                || simulator.loginPaths().contains(route.pattern().text())) {
            return Truth.TRUE;
        }
        if (!rules.listDecides()) {
            return Truth.UNKNOWN;
        }
        return share.entry() != null
                ? null
                : Truth.of(!rules.current().engine().voting().rejectPublicInvocations());
    }
}
