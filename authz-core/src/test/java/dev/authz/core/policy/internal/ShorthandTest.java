package dev.authz.core.policy.internal;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.LISI;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Fixtures;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.compare.Comparison;
import dev.authz.core.compare.internal.Comparer;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.path.internal.PatternParser;
import dev.authz.core.path.internal.UrlPattern;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.rule.internal.RuleDraft;
import dev.authz.core.rule.internal.RuleEntry;
import dev.authz.core.rule.internal.Shorthand;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.WebInvocation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rules that stand for patterns with rivals, rules that are off, and an optional trailing slash. */
class ShorthandTest {
    private static final Engine ENGINE = Fixtures.engine(null);
    private static final int POST = HttpMethods.bit("POST");
    /** Leaves a request to the rival only where that is sure, or its last segment is "taken". */
    private static final Shorthand.Condition BY_RIVALS = (request, matching, foreseen) -> foreseen == Truth.FALSE
                    || (foreseen == Truth.UNKNOWN && request.getPath().endsWith("taken"))
            ? Shorthand.Condition.NONE
            : matching;

    private record Request(String getMethod, String getPath, Authentication getCaller) implements Policy.Respellable {
        @Override
        public WebInvocation at(String path) {
            return new Request(getMethod, path, getCaller);
        }

        @Override
        public String getRemoteAddress() {
            return null;
        }

        @Override
        public Object getRequest() {
            return null;
        }
    }

    private static Shorthand.Rival rival(String pattern, int methods, boolean sure) {
        return new Shorthand.Rival(PatternParser.parseMapping(pattern), methods, sure);
    }

    private static Shorthand.Part part(String pattern, int methods, Shorthand.Rival... rivals) {
        return new Shorthand.Part(PatternParser.parseMapping(pattern), methods, List.of(rivals));
    }

    private static RuleDraft by(
            String name, String access, List<String> methods, Shorthand.Condition condition, Shorthand.Part... parts) {
        return RuleDraft.of(
                "by",
                List.of(),
                methods,
                access,
                new Shorthand("annotated", List.of(new Located(name, "by")), List.of(), null)
                        .standingFor(List.of(parts), condition));
    }

    private static RuleDraft by(String access, Shorthand.Part... parts) {
        return by("Open", access, List.of(), BY_RIVALS, parts);
    }

    private static RuleDraft path(String pattern, String access, String... methods) {
        return RuleDraft.of("path", List.of(pattern), List.of(methods), access, null);
    }

    private static RuleDraft off(RuleDraft rule) {
        return new RuleDraft(
                rule.place(),
                rule.paths(),
                rule.methods(),
                rule.access(),
                rule.attributes(),
                null,
                null,
                false,
                null,
                "it is for dev");
    }

    private static Policy load(boolean optionalSlash, RuleDraft... drafts) {
        PolicyLoader loader = new PolicyLoader(ENGINE, PathReader.STRICT, false, optionalSlash);
        Faults faults = new Faults();
        Policy policy = loader.load(
                loader.compile(List.of(), List.of(drafts), ENGINE.environment().beans(), faults),
                null,
                Policy::findings,
                faults);
        faults.throwIfAny();
        return policy;
    }

    private static Policy load(RuleDraft... drafts) {
        return load(false, drafts);
    }

    private static final RuleDraft USERS = by(
            "permitAll",
            part("/about", HttpMethods.GET),
            part(
                    "/users/{id}",
                    HttpMethods.ALL,
                    rival("/users/me", HttpMethods.GET, true),
                    rival("/users/*taken", HttpMethods.ALL, false)));
    private static final RuleDraft REST = path("/**", "authenticated");

    @ParameterizedTest
    @CsvSource(textBlock = """
            GET,  /about,        true,  TRUE
            POST, /about,        false, FALSE
            GET,  /users/7,      true,  TRUE
            GET,  /users/first,  false, FALSE
            GET,  /users/me,     false, FALSE
            POST, /users/me,     true,  TRUE
            GET,  /users/taken,  false, UNKNOWN
            """)
    void aRequestIsDecidedAsItIsForeseen(String method, String path, boolean granted, Truth foreseen) {
        Policy policy = load(path("/users/first", "denyAll"), USERS, REST);
        assertThat(policy.decide(new Request(method, path, ANONYMOUS)).isGranted())
                .isEqualTo(granted);
        assertThat(policy.foresee(method, path, ANONYMOUS)).isEqualTo(foreseen);
        assertThat(policy.rules().hasConditions()).isTrue();
        assertThat(load(REST).rules().hasConditions()).isFalse();
    }

    @Test
    void theConditionPicksThePartAndCannotWidenTheRulesMethods() {
        Shorthand.Part[] parts = {part("/{a}/{b}", HttpMethods.ALL), part("/{b}/{a}", HttpMethods.ALL)};
        Policy second = load(by("Own", "#a == 'x'", List.of("GET"), (request, matching, foreseen) -> 1, parts));
        assertThat(second.decide(new Request("GET", "/y/x", LISI)).explain())
                .contains("GRANTED", "/{b}/{a} by annotated: Own");
        assertThat(second.decide(new Request("POST", "/y/x", LISI)).isGranted()).isFalse();
        Shorthand.Condition unlisted = (request, matching, foreseen) -> Shorthand.Condition.UNLISTED;
        assertThat(load(by("Own", "#a == 'x'", List.of(), unlisted, parts))
                        .decide(new Request("GET", "/x/x", LISI))
                        .explain())
                .contains("DENIED", "reads a variable");
        assertThat(load(by("Own", "permitAll", List.of(), unlisted, parts))
                        .decide(new Request("GET", "/late", LISI))
                        .isGranted())
                .isTrue();
    }

    @Test
    void itIsDeadOnlyIfAllItsPartsAreAndCoversOnlyWithoutRivals() {
        assertThat(load(path("/about", "denyAll"), USERS).findings()).isEmpty();
        assertThat(load(path("/about", "permitAll"), path("/users/*", "denyAll"), USERS)
                        .findings())
                .singleElement()
                .extracting(Finding::severity, Finding::text)
                .containsExactly(Finding.Severity.ERROR, "annotated: Open");
        assertThat(load(USERS, path("/users/me", "denyAll")).findings()).isEmpty();
        assertThat(load(by("permitAll", part("/about", HttpMethods.ALL)), path("/about", "denyAll"))
                        .findings())
                .hasSize(1);
    }

    @Test
    void anEndpointIsSharedWithARuleThatMayNotTakeIt() {
        EndpointCoverage coverage = new EndpointCoverage(load(USERS, REST).rules(), 1);
        UrlPattern endpoint = PatternParser.parseMapping("/users/{id}");
        Function<List<EndpointCoverage.Share>, List<Integer>> rules = shares ->
                shares.stream().map(share -> share.entry().rule().number()).toList();
        assertThat(rules.apply(coverage.governing(endpoint, POST))).containsExactly(1, 2);
        assertThat(rules.apply(coverage.governing(endpoint, POST, entry -> Truth.TRUE)))
                .containsExactly(1);
        assertThat(rules.apply(coverage.governing(
                        endpoint, POST, entry -> Truth.of(entry.rivals().isEmpty()))))
                .containsExactly(2);
    }

    @Test
    void anEndpointIsSharedByMethodAndNotWithARuleThatIsHidden() {
        EndpointCoverage coverage = new EndpointCoverage(
                load(
                                path("/a/x", "denyAll", "POST"),
                                path("/a/*", "denyAll", "POST"),
                                path("/a/y", "denyAll", "PUT"),
                                path("/a/z", "denyAll", "DELETE"),
                                REST)
                        .rules(),
                1);

        assertThat(coverage.governing(PatternParser.parseMapping("/a/{id}"), POST | HttpMethods.bit("PUT")))
                .map(share -> share.entry().rule().number() + " " + share.method())
                .containsExactly("1 POST", "2 POST", "3 PUT", "5 PUT");
    }

    @Test
    void anEndpointOverlapsTheRulesThatMayMatchIt() {
        EndpointCoverage coverage = new EndpointCoverage(
                load(path("/a/*.js", "denyAll"), path("/a/*.css", "denyAll"), REST)
                        .rules(),
                1);
        UrlPattern endpoint = PatternParser.parseMapping("/a/x*.js");
        BitSet positions = new BitSet();
        coverage.markMatching(endpoint, HttpMethods.ALL, positions);
        assertThat(positions.stream()).containsExactly(0, 2);
        assertThat(Stream.of("/a/**", "/b/**")
                        .map(text -> EndpointCoverage.mayOverlap(endpoint, PatternParser.parseMapping(text))))
                .containsExactly(true, false);
    }

    private static String compared(Policy before, Policy after) {
        Comparison comparison = Comparer.compare(before, after, Set.of());
        return comparison.verdict()
                + comparison.changes().stream()
                        .map(change -> " " + change.method() + " " + change.path())
                        .collect(Collectors.joining());
    }

    @Test
    void theComparisonLeavesToARivalWhatItTakes() {
        Policy sure = load(by("permitAll", part("/users/**", HttpMethods.ALL, rival("/users/me", POST, true))), REST);
        assertThat(compared(sure, load(path("/users/**", "permitAll"), REST))).isEqualTo("wider POST /users/me");
        assertThat(compared(
                        load(path("/users/me", "authenticated", "POST"), path("/users/**", "permitAll"), REST), sure))
                .isEqualTo("equivalent");
        Policy unsure =
                load(by("permitAll", part("/users/**", HttpMethods.ALL, rival("/users/me", POST, false))), REST);
        assertThat(compared(unsure, load(path("/users/**", "permitAll"), REST))).isEqualTo("unknown");
        assertThat(compared(unsure, unsure)).isEqualTo("equivalent");
        assertThat(compared(unsure, load(REST))).startsWith("narrower GET /users");
    }

    @Test
    void aRuleThatIsOffOnlyShowsAsANearMiss() {
        Policy policy = load(off(path("/a", "permitAll", "GET")), path("/a", "denyAll"), off(path("/**", "permitAll")));
        assertThat(policy.findings()).isEmpty();
        assertThat(policy.rules().listed()).hasSize(3);
        assertThat(policy.rules().rules()).extracting(CompiledRule::number).containsExactly(2);
        assertThat(policy.decide(new Request("GET", "/a", LISI)).explain())
                .contains("DENIED", "rule 1 (path) matches, but is off: it is for dev");
        assertThat(policy.decide(new Request("POST", "/a", LISI)).explain()).doesNotContain("is off");
        assertThat(policy.decide(new Request("GET", "/b", LISI)).explain())
                .contains("rule 3 (path) matches, but is off");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            /,        true,  /**
            /closed/, false, /closed
            /slash/,  false, /slash/
            /slash,   true,  /**
            /user/,   true,  /user
            /both/,   true,  /both/
            """)
    void withAnOptionalSlashBothReadingsMustGrant(String path, boolean granted, String governing) {
        RuleDraft[] rules = {
            path("/closed", "denyAll"),
            path("/slash/", "denyAll"),
            path("/user", "authenticated"),
            path("/both/", "authenticated"),
            path("/**", "permitAll")
        };
        Policy policy = load(true, rules);
        Decision decision = policy.decide(new Request("GET", path, LISI));
        assertThat(decision.isGranted()).isEqualTo(granted);
        assertThat(((RuleEntry) decision.getRequirement().orElseThrow())
                        .pattern()
                        .text())
                .isEqualTo(governing);
        assertThat(policy.foresee("GET", path, LISI)).isEqualTo(Truth.of(granted));
        assertThat(load(rules).foresee("GET", "/closed/", LISI)).isEqualTo(Truth.TRUE);
    }

    @Test
    void aGainThatTheOtherReadingHidesIsNoExample() {
        Policy before = load(true, path("/b", "permitAll"), REST);
        assertThat(compared(before, load(true, path("/a/", "permitAll"), path("/b", "permitAll"), REST)))
                .isEqualTo("unknown");
        assertThat(compared(before, load(true, path("/b/", "permitAll"), path("/b", "permitAll"), REST)))
                .isEqualTo("wider GET /b/");
    }

    @Test
    void anIncludeIsNoRuleAndARuleKnowsItsBeans() {
        RuleDraft include = new RuleDraft(
                "i",
                List.of(),
                List.of(),
                null,
                List.of(),
                null,
                null,
                false,
                new Shorthand(Shorthand.INCLUDE, List.of(new Located("file", "i")), List.of(), null),
                null);
        List<CompiledRule> rules = new PolicyLoader(ENGINE, PathReader.STRICT, true)
                .compile(
                        List.of(),
                        List.of(include, path("/a", "@list.contains('@b')"), USERS),
                        Beans.of(Map.of("list", new ArrayList<>())),
                        new Faults());
        assertThat(rules)
                .extracting(rule -> rule.draft().included())
                .containsExactly(new Located("file", "i"), null, null);
        assertThat(rules).extracting(CompiledRule::beans).containsExactly(Set.of(), Set.of("list"), Set.of());
        assertThat(Stream.of(2, 7).map(number -> rules.get(1).numbered(number).label()))
                .containsExactly("rule 2", "rule 7");
    }
}
