package dev.authz.boot.test.internal;

import dev.authz.boot.bridge.internal.Bridge;
import dev.authz.boot.policy.internal.CoveredRoute;
import dev.authz.boot.policy.internal.PolicyMode;
import dev.authz.boot.reach.internal.Check;
import dev.authz.boot.reach.internal.Reach;
import dev.authz.boot.route.internal.MvcControllerMethod;
import dev.authz.boot.route.internal.Route;
import dev.authz.boot.servlet.internal.decision.RequestSimulator;
import dev.authz.core.compare.internal.Audience;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.policy.internal.EndpointCoverage;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.text.internal.Text;
import dev.authz.core.text.internal.WorkBudget;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Requirement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.method.HandlerMethod;

/** Works out who can reach each endpoint, through the rules and annotations together. */
public final class EndpointAccess {
    private static final int MOST_SORTED = 100;

    private final RequestSimulator simulator;
    private final Bridge bridge;
    private final Reach reach;
    private final Engine engine;
    private final Engine plain;

    public EndpointAccess(ApplicationContext context) {
        this.simulator = context.getBean(RequestSimulator.class);
        this.bridge = context.getBean(Bridge.class);
        this.reach = new Reach(
                (ConfigurableListableBeanFactory) context.getAutowireCapableBeanFactory(), simulator.routes());
        this.engine = simulator.engine();
        this.plain = engine.plain();
    }

    /** By path, and then by method. */
    public List<AccessLine> lines() {
        List<AccessLine> lines = new ArrayList<>();
        Map<String, List<CoveredRoute>> byName = simulator.rules().reviewed().endpoints().stream()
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
                    .mapToObj(i -> all.get(i)
                            .withSuffix("(" + safe(mappingOf(endpoints.get(i).route())) + ")"))
                    .sorted(Comparator.comparing(AccessLine::toString))
                    .forEach(line -> {
                        int count = counts.merge(line.endpoint(), 1, Integer::sum);
                        lines.add(count == 1 ? line : line.withSuffix(String.valueOf(count)));
                    });
        });
        Comparator<String> byPath = Comparator.comparing(name -> name.substring(name.indexOf(' ')));
        lines.sort(Comparator.comparing(AccessLine::endpoint, byPath).thenComparing(AccessLine::endpoint));
        return lines;
    }

    private static String nameOf(Route route) {
        return methodsOf(route.methods()) + " " + safe(route.pattern().text());
    }

    private static String mappingOf(Route route) {
        HandlerMethod handler = MvcControllerMethod.handlerOf(route);
        RequestMapping mapping = handler == null ? null : handler.getMethodAnnotation(RequestMapping.class);
        List<String> words = new ArrayList<>(List.of(route.handler()));
        if (mapping != null) {
            Stream.of(mapping.params(), mapping.headers(), mapping.consumes(), mapping.produces())
                    .forEach(conditions -> words.addAll(List.of(conditions)));
        }
        return String.join(" ", words);
    }

    private static String methodsOf(List<String> names) {
        return names.isEmpty() ? "ANY" : names.stream().sorted().collect(Collectors.joining(","));
    }

    private static String quoted(String text) {
        return Audience.quoted(text, "\"");
    }

    private static String safe(String text) {
        return Text.oneLine(text).replace(">", "%3E");
    }

    private AccessLine lineOf(String name, CoveredRoute endpoint) {
        Route route = endpoint.route();
        PolicyMode.Basis basis = simulator.basisOf(route);
        List<EndpointCoverage.Share> shares = basis == PolicyMode.Basis.RULE_LIST ? endpoint.shares() : List.of();
        Requirement unmatched = simulator.rules().current().rules().unmatched();
        Set<String> further = new TreeSet<>();
        List<AccessLine.Part> parts = new ArrayList<>();
        for (EndpointCoverage.Share share : shares) {
            RuleEntry rule = share.entry();
            String requests = rule == null ? "" : quoted(methodsOf(rule.rule().methodNames()) + " " + rule.pattern());
            parts.add(new AccessLine.Part(whoPasses(route, rule == null ? unmatched : rule, "", further), requests));
        }
        if (parts.isEmpty()) {
            String condition = switch (basis) {
                case NOTHING -> "";
                case METADATA_SOURCE -> "the SecurityMetadataSource grants";
                case RULE_LIST -> "rules that are too intricate to analyse grant";
            };
            parts.add(new AccessLine.Part(whoPasses(route, null, condition, further), ""));
        }
        // The last part is for all the rest, and so are those just before it that say the same.
        String rest = parts.get(parts.size() - 1).who();
        while (!parts.isEmpty() && parts.get(parts.size() - 1).who().equals(rest)) {
            parts.remove(parts.size() - 1);
        }
        List<UrlPattern> named =
                endpoint.rules().limit(parts.size()).map(RuleEntry::pattern).toList();
        IntPredicate overlapsEarlier =
                i -> named.stream().limit(i).anyMatch(earlier -> EndpointCoverage.mayOverlap(earlier, named.get(i)));
        if (named.size() < MOST_SORTED && IntStream.range(0, named.size()).noneMatch(overlapsEarlier)) {
            // Their order makes no difference.
            parts.sort(Comparator.comparing(AccessLine.Part::requests));
        }
        parts.add(new AccessLine.Part(rest, ""));
        return new AccessLine(name, parts, List.copyOf(further));
    }

    /** Says who passes the rule and the annotations. An annotation that only some requests reach is added to {@code further} instead. */
    private String whoPasses(Route route, @Nullable Requirement rule, String condition, Set<String> further) {
        List<Check> checks = reach.behind(route);
        Bridge.Forecast forecast = bridge.forecast(route);
        String description = forecast.description().get();
        try {
            Audience audience = new Audience(bridge.anonymousAuthorities());
            if (rule != null) {
                audience.require(engine, rule, route.pattern());
            }
            if (!condition.isEmpty()) {
                audience.require(condition);
            }
            List<String> authorities = withThoseAbove(forecast.authorities());
            audience.require(forecast.answer(), authorities, "Spring Security grants by " + description);
            // Under run-as, the annotations see a caller with more authorities.
            boolean raised = rule != null && engine.involvesPipeline(rule);
            List<Check> annotations = checks.stream()
                    .filter(check -> check.requirement() != null || check.text().startsWith("@"))
                    .toList();
            annotations.stream()
                    .filter(check -> check.always() && !raised)
                    .forEach(check -> require(audience, check, route));
            for (Check check : annotations) {
                Requirement requirement = check.requirement();
                if (raised
                        || (!check.always()
                                && (requirement == null
                                        || audience.mayFail(engineOf(check), requirement, route.pattern())))) {
                    Audience own = new Audience(bridge.anonymousAuthorities());
                    require(own, check, route);
                    further.add(quoted(own.toString().replace('"', '\'')));
                }
            }
            return audience.toString();
        } catch (WorkBudget.Exhausted e) {
            List<ConfigAttribute> written = new ArrayList<>(rule == null ? List.of() : rule.getAttributes());
            checks.stream()
                    .flatMap(check -> Stream.ofNullable(check.requirement()))
                    .forEach(requirement -> written.addAll(requirement.getAttributes()));
            List<String> authorities = withThoseAbove(engine.authoritiesIn(written));
            return "if " + quoted(written + " with " + authorities + " " + description);
        }
    }

    private void require(Audience audience, Check check, Route route) {
        if (check.requirement() == null) {
            audience.require(check.text().replace('"', '\''));
        } else {
            audience.require(engineOf(check), check.requirement(), route.pattern());
        }
    }

    private List<String> withThoseAbove(Collection<String> authorities) {
        RoleHierarchy hierarchy = engine.environment().hierarchy();
        return authorities.stream()
                .flatMap(named -> Stream.concat(Stream.of(named), hierarchy.above(named).stream()))
                .distinct()
                .sorted()
                .toList();
    }

    private Engine engineOf(Check check) {
        return check.theirs() ? plain : engine;
    }
}
