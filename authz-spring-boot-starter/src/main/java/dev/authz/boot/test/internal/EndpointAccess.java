package dev.authz.boot.test.internal;

import dev.authz.boot.policy.internal.CoveredRoute;
import dev.authz.boot.policy.internal.ForeignRules;
import dev.authz.boot.policy.internal.PolicyInForce;
import dev.authz.boot.reach.internal.Check;
import dev.authz.boot.reach.internal.Reach;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.route.internal.Routes;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.core.compare.internal.Audience;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.text.internal.Text;
import dev.authz.core.text.internal.WorkBudget;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;

/** Works out who can reach each endpoint, through the rules and annotations together. */
public final class EndpointAccess {
    private final PolicyInForce rules;
    private final RequestSimulator simulator;
    private final ForeignRules foreign;
    private final Reach reach;
    private final Engine engine;
    private final Engine plain;

    public EndpointAccess(ApplicationContext context) {
        this.rules = context.getBean(PolicyInForce.class);
        this.simulator = context.getBean(RequestSimulator.class);
        this.foreign = context.getBeanProvider(ForeignRules.class).getIfAvailable(() -> ForeignRules.NONE);
        this.reach = new Reach(
                (ConfigurableListableBeanFactory) context.getAutowireCapableBeanFactory(),
                context.getBean(Routes.class));
        this.engine = simulator.engine();
        this.plain = engine.plain();
    }

    /** By path, and then by method. */
    public List<AccessLine> lines() {
        List<AccessLine> lines = new ArrayList<>();
        Map<String, List<CoveredRoute>> byName = rules.reviewed().endpoints().stream()
                .collect(Collectors.groupingBy(endpoint -> nameOf(endpoint.route())));
        byName.forEach((name, endpoints) -> {
            // Several handlers may share a path and method, and differ in a parameter or media type.
            List<AccessLine> all =
                    endpoints.stream().map(endpoint -> lineOf(name, endpoint)).toList();
            if (all.stream().distinct().count() == 1) {
                lines.add(all.get(0));
                return;
            }
            Map<String, Integer> counts = new HashMap<>();
            IntStream.range(0, all.size())
                    .mapToObj(i -> new AccessLine(
                            name + " (" + safe(endpoints.get(i).route().handler()) + ")",
                            all.get(i).parts(),
                            all.get(i).further()))
                    .sorted(Comparator.comparing(AccessLine::toString))
                    .forEach(line -> lines.add(
                            counts.merge(line.endpoint(), 1, Integer::sum) == 1
                                    ? line
                                    : new AccessLine(
                                            line.endpoint() + " " + counts.get(line.endpoint()),
                                            line.parts(),
                                            line.further())));
        });
        lines.sort(Comparator.<AccessLine, String>comparing(
                        line -> line.endpoint().substring(line.endpoint().indexOf(' ')))
                .thenComparing(AccessLine::endpoint));
        return lines;
    }

    private static String nameOf(Route route) {
        return methodsOf(route.methods()) + " " + safe(route.pattern().text());
    }

    private static String methodsOf(List<String> names) {
        return names.isEmpty() ? "ANY" : names.stream().sorted().collect(Collectors.joining(","));
    }

    private static String safe(String text) {
        return Text.oneLine(text).replace(">", "%3E");
    }

    private AccessLine lineOf(String name, CoveredRoute endpoint) {
        Route route = endpoint.route();
        boolean listed = rules.listDecides()
                && !simulator.loginPaths().contains(route.pattern().text());
        List<Requirement> governing = !listed
                ? List.of()
                : endpoint.shares().stream()
                        .map(share ->
                                share.entry() == null ? rules.current().rules().unmatched() : share.entry())
                        .toList();
        Set<String> further = new TreeSet<>();
        List<AccessLine.Part> parts = new ArrayList<>();
        for (Requirement rule : governing) {
            parts.add(new AccessLine.Part(
                    whoPasses(route, rule, "", further),
                    rule instanceof RuleEntry entry
                            ? Audience.quoted(methodsOf(entry.rule().methodNames()) + " " + entry.pattern(), "\"")
                            : ""));
        }
        if (parts.isEmpty()) {
            boolean exempt = !simulator.settings().enabled()
                    || simulator.loginPaths().contains(route.pattern().text());
            parts.add(new AccessLine.Part(
                    whoPasses(
                            route,
                            null,
                            exempt
                                    ? ""
                                    : listed
                                            ? "rules that are too intricate to analyse grant"
                                            : "the SecurityMetadataSource grants",
                            further),
                    ""));
        }
        // The last part is for all the rest, and so are those just before it that say the same.
        String rest = parts.get(parts.size() - 1).who();
        while (!parts.isEmpty() && parts.get(parts.size() - 1).who().equals(rest)) {
            parts.remove(parts.size() - 1);
        }
        parts.add(new AccessLine.Part(rest, ""));
        return new AccessLine(name, parts, List.copyOf(further));
    }

    /** Adds to further the annotations that may or may not be met. */
    private String whoPasses(Route route, @Nullable Requirement rule, String condition, Set<String> further) {
        List<Check> checks = reach.behind(route);
        try {
            Audience audience = new Audience();
            if (rule != null) {
                audience.require(
                        engine,
                        rule,
                        rule instanceof RuleEntry entry
                                        && !entry.pattern()
                                                .text()
                                                .equals(route.pattern().text())
                                ? entry.pattern()
                                : null);
            }
            if (!condition.isEmpty()) {
                audience.require(condition);
            }
            ForeignRules.Outlook theirs = foreign.of(route);
            audience.require(
                    theirs.answer(),
                    theirs.authorities().stream()
                            .flatMap(named -> Stream.concat(
                                    Stream.of(named), engine.environment().hierarchy().above(named).stream()))
                            .distinct()
                            .sorted()
                            .toList(),
                    "Spring Security grants");
            // Behind run-as, the annotations judge another caller.
            boolean raised = rule != null && engine.involvesPipeline(rule);
            checks.stream()
                    .filter(check -> check.always() && !raised && check.requirement() != null)
                    .forEach(check ->
                            audience.require(engineOf(check), Objects.requireNonNull(check.requirement()), null));
            checks.stream()
                    .filter(check -> check.requirement() != null
                            ? raised || audience.mayFail(engineOf(check), check.requirement())
                            : check.text().startsWith("@"))
                    .forEach(check -> further.add(Audience.quoted(check.text().replace('"', '\''), "\"")));
            return audience.toString();
        } catch (WorkBudget.Exhausted e) {
            return "if "
                    + Audience.quoted(
                            Stream.concat(
                                            Stream.ofNullable(rule)
                                                    .flatMap(each -> each.getAttributes().stream())
                                                    .map(ConfigAttribute::getAttribute),
                                            checks.stream().map(Check::text).sorted())
                                    .collect(Collectors.joining(", ")),
                            "\"");
        }
    }

    private Engine engineOf(Check check) {
        return check.theirs() ? plain : engine;
    }
}
