package dev.authz.core.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.authz.core.Authorizer;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.web.Rule;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
    public static class Guard {
        public boolean ask(Object unused) {
            return true;
        }
    }

    private static final Guard GUARD = new Guard();

    /** Reads rules such as {@code GET /a = permitAll; /b = denyAll}. */
    private static Authorizer of(String rules) {
        Authorizer.Builder builder = Authorizer.builder()
                .allowDeadRules(true)
                .bean("g", GUARD)
                .roleHierarchy(RoleHierarchy.of("BOSS > STAFF"));
        for (String text : rules.split("; ", -1)) {
            String[] parts = text.split(" = ", 2);
            String[] request = parts[0].split(" ", -1);
            Rule rule = Rule.path(request[request.length - 1]);
            rule = request.length > 1 ? rule.method(request[0]) : rule;
            builder.rule(
                    parts[1].startsWith("ROLE_") ? rule.attributes(parts[1].split(",", -1)) : rule.access(parts[1]));
        }
        return builder.build();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        equivalent | /a = permitAll; /b = authenticated | /b = !anonymous; /a = true
        equivalent | /a/** = hasRole('A') | /a = ROLE_A; /a/*/** = ROLE_A; /a/ = ROLE_A
        equivalent | GET /a = permitAll; /a = permitAll | /a = permitAll
        equivalent | /a = hasRole('STAFF') | /a = ROLE_BOSS,ROLE_STAFF
        equivalent | /a = denyAll; /b = permitAll | /b = permitAll
        equivalent | /a/{id} = @g.ask(#id) and authenticated | /a/{key} = !anonymous and @g.ask(#key)
        equivalent | /a/{id:[0-9]+} = hasRole('A') | /a/{n:[0-9]+} = ROLE_A
        equivalent | /a = hasIpAddress('10.0.0.0/8') | /a = hasIpAddress('10.0.0.0/9') or hasIpAddress('10.128.0.0/9')
        narrower | /a = hasRole('STAFF') | /a = hasRole('BOSS')
        equivalent | /{id} = #id == authentication.name or hasRole('A') | /{id} = hasRole('A') or #id == authentication.name
        narrower | /** = permitAll | /{id:[A-Z]{7}} = denyAll; /** = permitAll
        narrower | /a = permitAll | GET /a = permitAll
        narrower | /a = authenticated | /a = authenticated and @g.ask(1)
        narrower | /a = hasIpAddress('10.0.0.0/8') | /a = hasIpAddress('10.1.0.0/16')
        wider | /a/{id:[0-9]+} = permitAll | /a/{id} = permitAll
        wider | /a/{id} = permitAll | /a/* = permitAll
        wider | /? = denyAll; /?* = permitAll | /?* = permitAll
        wider | /a/b = denyAll; /a/** = permitAll | /a/** = permitAll; /a/b = denyAll
        mixed | /a = hasRole('A') | /a = hasAuthority('A')
        mixed | /a = hasIpAddress('10.0.0.0/8') | /a = hasIpAddress('::1')
        unknown | /a = @g.ask(1) | /a = @g.ask(2)
        unknown | /a = #root != 'a' or authenticated | /a = authenticated or #root != 'a'
        unknown | /a = @g.ask(1) | /a = @g.ask(1L)
        unknown | /a = hasRole('A') | /a = @g.ask(1)
        unknown | /{a}/{b} = @g.ask(#a) | /{b}/{a} = @g.ask(#a)
        unknown | /{a} = @g.ask('#a') | /{b} = @g.ask('#b')
        unknown | /a = principal.id == 1 or anonymous | /a = anonymous or principal.id == 1
        unknown | /{id:[0-9]+} = permitAll | /{id:[0-9]{1,9}} = permitAll
        """)
    void verdicts(String verdict, String before, String after) {
        Comparison comparison = of(before).compareWith(of(after));
        assertThat(comparison.verdict()).as("%s", comparison).hasToString(verdict);
        assertThat(comparison.doubts().isEmpty() && verdict.equals("unknown")).isFalse();
    }

    @Test
    void anExampleIsARealRequestOfThePlainestCallerAndGainsComeFirst() {
        Comparison comparison = Authorizer.compare(
                List.of(Rule.path("/my files/*.pdf").access("hasRole('A')")),
                List.of(Rule.path("/my files/*.pdf").access("hasAuthority('b')")));
        assertThat(comparison.changes())
                .extracting(
                        Comparison.Change::gain,
                        Comparison.Change::path,
                        change -> change.caller().getAuthorities())
                .containsExactly(
                        tuple(true, "/my%20files/.pdf", Set.of("b")),
                        tuple(false, "/my%20files/.pdf", Set.of("ROLE_A")));
    }

    @Test
    void anAddressIsPartOfTheExampleWhereItMatters() {
        Authorizer before = of("/a = hasIpAddress('10.1.0.0/16')");
        Authorizer after = of("/a = hasIpAddress('10.1.0.0/16') or hasIpAddress('2001:db8::/32')");
        Comparison.Change change = before.compareWith(after).changes().get(0);
        assertThat(Stream.of(before, after)
                        .map(side -> side.decide("GET", change.path(), change.caller(), change.address())
                                .isGranted()))
                .containsExactly(false, true);
    }

    @Test
    void manyAuthoritiesAreNotEnumerated() {
        List<String> roles =
                IntStream.range(0, 300).mapToObj(i -> "hasRole('R" + i + "')").collect(Collectors.toList());
        Authorizer before = of("/a = hasAnyRole("
                + IntStream.range(0, 300).mapToObj(i -> "'R" + i + "'").collect(Collectors.joining(",")) + ")");
        Collections.reverse(roles);
        assertThat(before.compareWith(of("/a = " + String.join(" or ", roles))).verdict())
                .isEqualTo(Comparison.Verdict.EQUIVALENT);
        roles.remove("hasRole('R77')");
        assertThat(before.compareWith(of("/a = " + String.join(" or ", roles))).changes())
                .singleElement()
                .extracting(change -> change.caller().getAuthorities())
                .isEqualTo(Set.of("ROLE_R77"));
    }

    @Test
    void anotherBeanOfTheSameNameIsAnotherUnknown() {
        Function<Guard, Authorizer> with = guard -> Authorizer.builder()
                .bean("g", guard)
                .rule(Rule.path("/a").access("@g.ask(1)"))
                .build();
        assertThat(with.apply(GUARD).compareWith(with.apply(GUARD)).verdict()).isEqualTo(Comparison.Verdict.EQUIVALENT);
        assertThat(with.apply(GUARD).compareWith(with.apply(new Guard())).verdict())
                .isEqualTo(Comparison.Verdict.UNKNOWN);
    }

    @Test
    void manyFileEndingsBesideManyRulesGetAnAnswer() {
        IntFunction<Authorizer> with = endings -> of(Stream.concat(
                        IntStream.range(0, endings).mapToObj(i -> "/**/*.e" + i + " = permitAll"),
                        IntStream.range(0, 500).mapToObj(i -> "/api/r" + i + "/** = hasRole('R" + i + "')"))
                .collect(Collectors.joining("; ")));
        assertThat(with.apply(20).compareWith(with.apply(21)).verdict()).isEqualTo(Comparison.Verdict.WIDER);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        /a = hasRole('A') | /a = hasRole('A') or hasRole('B') | ""
        /a = denyAll | /a = @g.ask(1) | gain .* a bean, a voter or the request.
        /a = @g.ask(1) | /a = denyAll | lose .* a bean, a voter or the request.
        /a = permitAll | /a = @g.ask(1) or true | lose .* whether a bean, a voter or a property throws.
        /** = permitAll | /{id:[A-Z]{7}} = denyAll; /** = permitAll | lose .* what a regex matches, .*
        """)
    void aDoubtSaysWhatItHangsOn(String before, String after, String doubt) {
        assertThat(String.join("\n", of(before).compareWith(of(after)).doubts()))
                .matches(doubt.isEmpty() ? "" : "Somebody may " + doubt);
    }

    @Test
    void longListsOfExamplesAndDoubtsAreCutAndSaySo() {
        Function<String, Authorizer> with = access -> of(IntStream.rangeClosed(0, 1_000)
                .mapToObj(i -> "/r" + i + " = " + access)
                .collect(Collectors.joining("; ")));
        Authorizer closed = with.apply("denyAll");
        Authorizer open = with.apply("permitAll");
        Comparison opened = closed.compareWith(open);
        assertThat(opened.changes()).hasSize(1_000);
        assertThat(opened.toString().lines())
                .hasSize(53)
                .endsWith("  and 950 more", "  Only the first 1,000 gains are listed.");
        assertThat(open.compareWith(closed).doubts()).containsExactly("Only the first 1,000 losses are listed.");
        assertThat(closed.compareWith(with.apply("@g.ask(1)")).doubts()).hasSize(21);
    }

    @Test
    void aChangeReadsAsASentence() {
        assertThat(of("/a = rememberMe and hasIpAddress('10.0.0.1'); /b = hasRole('A')")
                        .compareWith(of("/c = anonymous"))
                        .changes())
                .map(change ->
                        change.toString().replaceAll(" by .*; now", "; now").replaceAll(" by .*", ""))
                .containsExactlyInAnyOrder(
                        "gains GET /c: an anonymous caller; was denied; now granted",
                        "loses GET /a: a remembered caller who holds nothing, from 10.0.0.1; was depends; now denied",
                        "loses GET /b: a signed-in caller who holds ROLE_A; was granted; now denied");
    }
}
