package dev.authz.benchmarks;

import dev.authz.boot.source.internal.YamlRules;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.policy.internal.Policy;
import dev.authz.core.policy.internal.PolicyLoader;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Reading, checking and analysing a rule document of the largest size, which is sound or has one kind of fault throughout. */
@State(Scope.Benchmark)
public class RefusalBenchmark {
    static final List<String> FAULTS =
            List.of("unknown keys", "one unknown key", "methods", "patterns", "expressions", "dead rules");

    private static final int RULES = 99_000;
    private static final int LINE = 160;

    @Param("none")
    public String fault = "none";

    private String document = "";

    @Setup
    public void setUp() {
        document = IntStream.range(0, RULES)
                .mapToObj(this::rule)
                .collect(Collectors.joining(fault.equals("one unknown key") ? ", " : ",\n", "rules: [", "]"));
        if (load().isEmpty() != fault.equals("none")) {
            throw new IllegalStateException("The wrong outcome for " + fault);
        }
    }

    private String rule(int i) {
        String path =
                fault.equals("dead rules") && i == 0 ? "/**" : (fault.equals("patterns") ? "a" : "/a") + i + "/**";
        String more = switch (fault) {
            case "unknown keys", "one unknown key" ->
                IntStream.range(0, 20)
                        .mapToObj(key -> ", " + (char) ('a' + key) + ": 1")
                        .collect(Collectors.joining());
            case "methods" -> ", method: [GTE, PSOT, PTU, DELTE]";
            default -> "";
        };
        String start = "{path: %s, access: \"%s('R%d')\"%s"
                .formatted(path, fault.equals("expressions") ? "hasRol" : "hasRole", i == 0 ? -1 : i % 50, more);
        return start + (LINE - start.length() < 10 ? "" : ", name: " + "n".repeat(LINE - start.length() - 9)) + "}";
    }

    @Benchmark
    public List<Finding> load() {
        Faults faults = new Faults();
        Beans beans = Beans.of(Map.of());
        Engine engine = new Engine(
                VotingSettings.DEFAULTS,
                new ExpressionEnvironment(RoleHierarchy.of(), beans, null, null, null),
                List.of(),
                null,
                attribute -> false);
        PolicyLoader loader = new PolicyLoader(engine, PathReader.STRICT, true);
        loader.load(
                loader.compile(List.of(), YamlRules.read("rules.yml", document, faults), beans, faults),
                null,
                Policy::findings,
                faults);
        return faults.list();
    }
}
