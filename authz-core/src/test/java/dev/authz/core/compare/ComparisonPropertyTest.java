package dev.authz.core.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Authorizer;
import dev.authz.core.analysis.internal.Rehearsal;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.vote.AccessDecisionVoter;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Decision;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.Strategy;
import dev.authz.core.vote.Vote;
import dev.authz.core.web.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the comparison against the real engine, over every request and caller that small alphabets allow. */
class ComparisonPropertyTest {
    private static final long SEED = Long.getLong("compare.seed", 14);
    private static final int ROUNDS = Integer.getInteger("compare.rounds", 250);
    private static final List<String> GLOBS =
            List.of("a", "a", "b", "ab", "*", "{v}", "**", "**", "a*", "*b", "?", "??", "a?");
    private static final List<String> REGEXES = List.of("{r:a+}", "{r:[ab]}");
    private static final List<String> LEAVES = List.of(
            "hasRole('A')",
            "hasRole('B')",
            "hasAuthority('c')",
            "hasAnyRole('A', 'B')",
            "hasAllRoles('A', 'B')",
            "authenticated",
            "anonymous",
            "fullyAuthenticated",
            "rememberMe",
            "permitAll",
            "denyAll",
            "hasRole('ANONYMOUS')");
    private static final List<String> OPAQUE =
            List.of("@luck.draw(1)", "@luck.draw(2)", "hasIpAddress('10.0.0.0/8')", "hasIpAddress('10.1.0.0/16')");
    private static final List<String> ATTRIBUTES = List.of(
            "ROLE_A",
            "ROLE_B",
            "IS_AUTHENTICATED_FULLY",
            "IS_AUTHENTICATED_REMEMBERED",
            "IS_AUTHENTICATED_ANONYMOUSLY");
    private static final List<String> ADDRESSES = List.of("10.1.0.1", "10.2.0.1", "::1");
    private static final List<String> PATHS = paths();
    private static final List<Authentication> CALLERS = Stream.concat(
                    Stream.of(Authentication.anonymous()),
                    IntStream.range(0, 8)
                            .mapToObj(set -> Authentication.of(
                                    "somebody",
                                    IntStream.range(0, 3)
                                            .filter(i -> (set >> i & 1) != 0)
                                            .mapToObj(List.of("ROLE_A", "ROLE_B", "c")::get)
                                            .toList()))
                            .flatMap(caller -> Stream.of(caller, caller.remembered())))
            .toList();

    /** A bean and a voter that grant, deny or throw as the state says. */
    public static class Luck implements AccessDecisionVoter {
        int state;

        public boolean draw(int which) {
            int value = Math.floorMod(new Random(state * 7919L + which * 104_729L).nextInt() >> 8, 5);
            if (value == 4) {
                throw new IllegalStateException("unlucky");
            }
            return value < 2;
        }

        @Override
        public Vote vote(Authentication caller, Invocation invocation, List<ConfigAttribute> attributes) {
            int seen = attributes.stream()
                    .map(ConfigAttribute::getAttribute)
                    .toList()
                    .hashCode();
            return draw(seen) ? Vote.GRANT : draw(seen + 1) ? Vote.DENY : Vote.ABSTAIN;
        }
    }

    private final Luck luck = new Luck();
    private Random random;
    private boolean opaque;

    private static List<String> paths() {
        List<String> all = new ArrayList<>(List.of("/"));
        List<String> level = List.of("");
        for (int depth = 0; depth < 3; depth++) {
            List<String> segments = depth < 2
                    ? List.of("a", "b", "ab", "aa", "xb", "x", "xx", "axb", "%F0%A0%80%80")
                    : List.of("a", "b", "xxx");
            level = level.stream()
                    .flatMap(path -> segments.stream().map(segment -> path + "/" + segment))
                    .toList();
            level.forEach(path -> all.addAll(List.of(path, path + "/")));
        }
        return all;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private String expression(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(5)) {
            case 1 -> "(" + expression(depth - 1) + " and " + expression(depth - 1) + ")";
            case 2 -> "(" + expression(depth - 1) + " or " + expression(depth - 1) + ")";
            case 3 -> "!" + expression(depth - 1);
            default -> pick(opaque && random.nextInt(3) == 0 ? OPAQUE : LEAVES);
        };
    }

    private String pattern() {
        return IntStream.rangeClosed(0, random.nextInt(3))
                .mapToObj(i ->
                        pick(opaque && random.nextInt(6) == 0 ? REGEXES : GLOBS).replaceFirst("\\{\\w", "{v" + i))
                .collect(Collectors.joining("/", "/", random.nextInt(10) == 0 ? "/" : ""));
    }

    private Rule requiring(Rule rule) {
        Rule needs = random.nextInt(4) == 0 ? rule : rule.access(expression(2));
        needs = needs.getAccess().isPresent() && random.nextInt(3) > 0
                ? needs
                : needs.attributes(Stream.generate(() -> pick(ATTRIBUTES))
                        .limit(1 + random.nextInt(2))
                        .toArray(String[]::new));
        return random.nextInt(4) == 0 ? needs.strategy(pick(List.of(Strategy.values()))) : needs;
    }

    private Rule rule() {
        Rule rule = Rule.path(pattern());
        return requiring(random.nextInt(3) == 0 ? rule.method(pick(List.of("GET", "HEAD", "POST"))) : rule);
    }

    private List<Rule> edited(List<Rule> rules) {
        List<Rule> edited = new ArrayList<>(rules);
        for (int edits = 1 + random.nextInt(2); edits > 0 && !edited.isEmpty(); edits--) {
            int at = random.nextInt(edited.size());
            switch (random.nextInt(4)) {
                case 0 -> edited.remove(at);
                case 1 -> edited.add(at, rule());
                case 2 -> Collections.swap(edited, at, random.nextInt(edited.size()));
                default -> edited.set(at, requiring(edited.get(at)));
            }
        }
        return edited;
    }

    private Authorizer build(List<Rule> rules, long settings) {
        Random choose = new Random(settings);
        Authorizer.Builder builder = Authorizer.builder()
                .allowDeadRules(true)
                .bean("luck", luck)
                .strategy(List.of(Strategy.values()).get(choose.nextInt(3)))
                .allowIfTied(choose.nextBoolean())
                .allowIfAllAbstain(choose.nextBoolean())
                .rejectPublicInvocations(choose.nextInt(4) > 0)
                .roleHierarchy(choose.nextBoolean() ? RoleHierarchy.of("A > B") : RoleHierarchy.of());
        rules.forEach(builder::rule);
        return (opaque && choose.nextInt(4) == 0 ? builder.voter(luck) : builder).build();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void itAgreesWithTheEngine(boolean withUnknowns) {
        opaque = withUnknowns;
        Set<Comparison.Verdict> verdicts = new HashSet<>();
        for (int round = 0; round < ROUNDS; round++) {
            random = new Random(SEED * 1_000_003 + round);
            List<Rule> rules =
                    Stream.generate(this::rule).limit(1 + random.nextInt(5)).toList();
            long settings = random.nextLong();
            Authorizer before = build(rules, settings);
            Authorizer after = build(edited(rules), random.nextInt(8) == 0 ? random.nextLong() : settings);
            Comparison comparison = before.compareWith(after);
            String where = "seed " + SEED + ", round " + round + ": " + comparison;
            Set<Boolean> real = Rehearsal.of(() -> directions(before, after));
            Set<Boolean> shown =
                    comparison.changes().stream().map(Comparison.Change::gain).collect(Collectors.toSet());
            Rehearsal.of(() ->
                    assertThat(comparison.changes()).as(where).allSatisfy(change -> replay(change, before, after)));
            verdicts.add(comparison.verdict());
            if (real.contains(true)) {
                assertThat(comparison.verdict())
                        .as(where)
                        .isNotIn(Comparison.Verdict.EQUIVALENT, Comparison.Verdict.NARROWER);
            }
            if (real.contains(false)) {
                assertThat(comparison.verdict()).as(where).isNotEqualTo(Comparison.Verdict.EQUIVALENT);
            }
            if (!opaque) {
                assertThat(shown).as(where).containsAll(real);
                assertThat(comparison.verdict())
                        .as(where)
                        .isEqualTo(
                                shown.size() == 2
                                        ? Comparison.Verdict.MIXED
                                        : shown.isEmpty()
                                                ? Comparison.Verdict.EQUIVALENT
                                                : shown.contains(true)
                                                        ? Comparison.Verdict.WIDER
                                                        : Comparison.Verdict.NARROWER);
            }
        }
        assertThat(verdicts).hasSize(opaque ? 5 : 4);
    }

    /** True for a gain, and false for a loss. */
    private Set<Boolean> directions(Authorizer before, Authorizer after) {
        Set<Boolean> found = new HashSet<>();
        Set<List<Object>> pairs = new HashSet<>();
        for (String path : PATHS) {
            for (String method : List.of("GET", "HEAD", "POST", "PUT")) {
                // No requirement here reads the path, so one request will do for each pair of them.
                if (!pairs.add(Stream.of(before, after)
                        .<Object>map(side ->
                                side.decide(method, path, CALLERS.get(0), "::1").getRequirement())
                        .toList())) {
                    continue;
                }
                for (luck.state = 0; luck.state < (opaque ? 12 : 1); luck.state++) {
                    for (Authentication caller : CALLERS) {
                        String address = ADDRESSES.get(luck.state % 3);
                        boolean granted =
                                after.decide(method, path, caller, address).isGranted();
                        if (granted
                                != before.decide(method, path, caller, address).isGranted()) {
                            found.add(granted);
                        }
                    }
                }
            }
        }
        return found;
    }

    private void replay(Comparison.Change change, Authorizer before, Authorizer after) {
        if (!opaque) {
            assertThat(List.of(change.after(), change.before()))
                    .containsExactlyElementsOf(
                            change.gain()
                                    ? List.of(Comparison.Outcome.GRANTED, Comparison.Outcome.DENIED)
                                    : List.of(Comparison.Outcome.DENIED, Comparison.Outcome.GRANTED));
        }
        for (luck.state = 0; luck.state < 6; luck.state++) {
            replay(change, before, change.before(), change.ruleBefore());
            replay(change, after, change.after(), change.ruleAfter());
        }
    }

    private void replay(Comparison.Change change, Authorizer side, Comparison.Outcome claimed, String rule) {
        Decision decision = side.decide(change.method(), change.path(), change.caller(), ADDRESSES.get(luck.state % 3));
        assertThat(claimed).isNotEqualTo(decision.isGranted() ? Comparison.Outcome.DENIED : Comparison.Outcome.GRANTED);
        assertThat(rule)
                .startsWith(decision.getRequirement().map(Requirement::describe).orElse("no rule"));
    }
}
