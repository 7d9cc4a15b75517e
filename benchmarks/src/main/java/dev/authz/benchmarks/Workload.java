package dev.authz.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A list of rules and varied requests for it, half of which must be denied. Seeded, so every fork has the same. */
record Workload(List<Line> rules, List<Call> calls) {
    static final int CALLS = 4_096;
    static final int ROLES = 16;
    private static final List<String> METHODS = List.of("GET", "GET", "POST", "PUT", "DELETE");

    /**
     * One rule.
     *
     * @param role what it asks for, unless it has an expression
     */
    record Line(
            @Nullable String method,
            String pattern,
            int role,
            @Nullable String expression) {
        String authority() {
            return authorityOf(role);
        }

        String access() {
            return expression != null ? expression : "hasAuthority('" + authority() + "')";
        }
    }

    /** One request, by the caller who holds just this role. */
    record Call(String method, String uri, int caller, boolean granted) {}

    /** The bean that an expression calls. */
    public static final class Guard {
        public boolean isEven(String number) {
            return Integer.parseInt(number) % 2 == 0;
        }
    }

    static String authorityOf(int role) {
        return "ROLE_A" + role;
    }

    static String nameOf(int caller) {
        return "user" + caller;
    }

    /** Takes a number of plain rules, or "mixed", "variable", "bean", "first", "last" or "none". */
    static Workload named(String name) {
        Random random = new Random(1);
        return switch (name) {
            case "mixed" -> over(mixed(random), random, rules -> random.nextInt(rules.size()));
            case "first" -> over(plain(10_000), random, rules -> 0);
            case "last" -> over(plain(10_000), random, rules -> rules.size() - 1);
            case "none" ->
                new Workload(
                        plain(10_000),
                        calls(
                                i -> new Call(
                                        "GET",
                                        "/api/service" + random.nextInt(1_000) + "/unknown" + i + "/7",
                                        i % ROLES,
                                        false),
                                random));
            case "variable" ->
                new Workload(
                        List.of(new Line(null, "/users/{name}/**", 0, "#name == authentication.name")),
                        calls(
                                i -> new Call(
                                        "GET",
                                        "/users/" + nameOf(i % ROLES + i % 2) + "/inbox/" + i,
                                        i % ROLES,
                                        i % 2 == 0),
                                random));
            case "bean" ->
                new Workload(
                        List.of(new Line(null, "/orders/{id}", 0, "isAuthenticated() and @guard.isEven(#id)")),
                        calls(i -> new Call("GET", "/orders/" + i, i % ROLES, i % 2 == 0), random));
            default -> over(plain(Integer.parseInt(name)), random, rules -> random.nextInt(rules.size()));
        };
    }

    /** Rules that every peer can say: two in three end in {@code /**}, and the rest are literal. */
    static List<Line> plain(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new Line(
                        null, "/api/service" + i / 10 + "/resource" + i + (i % 3 == 1 ? "" : "/**"), i % ROLES, null))
                .toList();
    }

    /** 200 rules with each kind of pattern as frequent as in the rule lists of seven public applications. */
    private static List<Line> mixed(Random random) {
        List<String> shapes = new ArrayList<>();
        shapes.addAll(Collections.nCopies(62, "/api/area@/item#/list"));
        shapes.addAll(Collections.nCopies(56, "/api/*/area@/item#/*"));
        shapes.addAll(Collections.nCopies(46, "/area@/{id}/item#"));
        shapes.addAll(Collections.nCopies(30, "/admin/area@/item#/**"));
        shapes.addAll(Collections.nCopies(4, "/*.ext#"));
        shapes.addAll(List.of("/**/*.any#", "/admin/**/export#/**"));
        Collections.shuffle(shapes, random);
        return IntStream.range(0, shapes.size())
                .mapToObj(i -> new Line(
                        random.nextInt(100) < 85 ? METHODS.get(random.nextInt(METHODS.size())) : null,
                        shapes.get(i).replace("@", String.valueOf(i % 20)).replace("#", String.valueOf(i)),
                        i % ROLES,
                        null))
                .toList();
    }

    private static Workload over(List<Line> rules, Random random, ToIntFunction<List<Line>> choice) {
        return new Workload(
                rules,
                calls(
                        i -> {
                            Line rule = rules.get(choice.applyAsInt(rules));
                            String uri = rule.pattern()
                                    .replace(
                                            "**",
                                            random.nextBoolean()
                                                    ? String.valueOf(random.nextInt(100_000))
                                                    : "items/" + random.nextInt(1_000))
                                    .replaceAll("\\*|\\{id\\}", "v" + random.nextInt(1_000));
                            return new Call(
                                    Objects.requireNonNullElse(rule.method(), "GET"),
                                    uri,
                                    (rule.role() + i % 2) % ROLES,
                                    i % 2 == 0);
                        },
                        random));
    }

    private static List<Call> calls(IntFunction<Call> call, Random random) {
        List<Call> calls =
                new ArrayList<>(IntStream.range(0, CALLS).mapToObj(call).toList());
        Collections.shuffle(calls, random);
        return calls;
    }
}
