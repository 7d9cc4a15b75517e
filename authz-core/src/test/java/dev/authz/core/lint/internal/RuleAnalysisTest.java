package dev.authz.core.lint.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.Authorizer;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.path.internal.HttpMethods;
import dev.authz.core.vote.Strategy;
import dev.authz.core.web.Rule;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleAnalysisTest {
    /** The earlier patterns permit all, and the last asks for a role. */
    private static List<Finding> lastAfter(String earlier, String last) {
        Stream<String> first = Arrays.stream(earlier.split(" ")).map(pattern -> "* " + pattern + " permitAll");
        return Analysed.findings(Stream.concat(first, Stream.of("* " + last + " hasRole('A')"))
                        .toArray(String[]::new))
                .stream()
                .filter(finding -> finding.severity() == Finding.Severity.ERROR)
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /r/**                 | /r/r1
            /a /a/ /a/*/**        | /a/**
            /news/{id}            | /news/drafts
            /a/{x} /a/            | /a/*
            /? /??*               | /{name}
            /**/*.js              | /lib/**/min.js
            /*a* /*b*             | /a*b
            /{x:[0-9]+}           | /{y:[0-9]+}
            /v{x:[0-9]}/**        | /v{y:[0-9]}/a
            /{x:[0-9]+}           | /42
            /{x:[0-9]+}/*         | /42/{any}
            /*                    | /{x:[0-9]+}
            /{x:[a-z]+} /*        | /{any}
            /{*rest}              | /**
            /😀/*                 | /😀/x
            """)
    void aCoveredPatternIsAnError(String earlier, String last) {
        assertThat(lastAfter(earlier, last)).extracting(Finding::text).containsExactly("path: " + last);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /a /a/*/**            | /a/**
            /a/ /a/*/**           | /a/**
            /a/{x}                | /a/*
            /a                    | /a/
            /a                    | /A
            /*.js                 | /**/*.js
            /? /???*              | /{name}
            /x                    | /{name}
            /{x:[0-9]+}           | /abc
            /{x:[0-9]+}           | /{y:[0-9]*[a-f]}
            /{x:[a-z]+}           | /{any}
            /?                    | /{x:[0-9]+}
            /{x:[0-9]+}/{y:[a-z]} | /{x:[a-z]}/{y:[0-9]+}
            """)
    void aPatternThatSomeRequestReachesIsNot(String earlier, String last) {
        assertThat(lastAfter(earlier, last)).isEmpty();
    }

    @Test
    void theErrorNamesEachRuleItsPlaceAnExampleAndTheFix() {
        assertThat(Analysed.findings(
                        "GET /r/r1 permitAll", "POST /r/* authenticated", "GET,POST /r/r1 hasAuthority('r1')"))
                .singleElement()
                .hasToString("""
                rules:3  path: /r/r1
                      Never reached in rule 3: rule 1, /r/r1 (rules:1) and rule 2, /r/* (rules:2) together match first,
                      so GET /r/r1 needs "permitAll" and not "hasAuthority('r1')".
                      Move it above rules:1 to put it in force.""");
    }

    @Test
    void aPatternMustBeCoveredForAllItsMethods() {
        assertThat(Analysed.findings("GET /a permitAll", "GET,POST /a denyAll")).isEmpty();
        assertThat(Analysed.findings("HEAD /a permitAll", "GET /a denyAll")).isEmpty();
        assertThat(Analysed.findings(String.join(",", HttpMethods.NAMES) + " /a permitAll", "* /a denyAll"))
                .isEmpty();
        assertThat(Analysed.findings("GET /a permitAll", "HEAD /a denyAll"))
                .extracting(Finding::place)
                .containsExactly("rules:2");
    }

    @Test
    void coverByTheSameRequirementHoweverTypedIsOnlyAWarning() {
        assertThat(Analysed.findings(
                        "* /a/x denyAll",
                        "* /a/** isAuthenticated() && hasRole('A')",
                        "* /a/* authenticated AND hasRole(\"A\")"))
                .singleElement()
                .satisfies(finding -> {
                    assertThat(finding.severity()).isEqualTo(Finding.Severity.WARNING);
                    assertThat(finding.message())
                            .contains("rule 2", "same requirement", "But rule 1", "GET /a/x needs \"denyAll\"");
                });
    }

    @Test
    void oneExpressionOverOtherSegmentsIsAnotherRequirement() {
        String first = "* /{a}/{b} #a == authentication.name";
        assertThat(Analysed.findings(
                        first, "* /{b}/{a} #a == authentication.name", "* /{a}/x #a == authentication.name"))
                .extracting(Finding::severity)
                .containsExactly(Finding.Severity.ERROR, Finding.Severity.WARNING);
    }

    @Test
    void anotherStrategyIsAnotherRequirement() {
        Rule either = Rule.path("/a").attributes("ROLE_A", "ROLE_B");
        assertThat(RuleAnalysis.of(
                        Analysed.compile(List.of(either, either.strategy(Strategy.UNANIMOUS))), Analysed.ENGINE))
                .singleElement()
                .satisfies(finding -> assertThat(finding.message()).contains("(affirmative) and not", "(unanimous)"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            anonymous and authenticated                 | true
            anonymous and hasRole('A')                  | true
            hasRole('ADMIN') and !hasRole('STAFF')      | true
            rememberMe and fullyAuthenticated           | true
            hasRole('STAFF') and !hasRole('ADMIN')      | false
            rememberMe                                  | false
            anonymous                                   | false
            denyAll                                     | false
            hasIpAddress('::1') and authentication.name == 'x' | false
            """)
    void aRequirementThatNobodyCanMeetIsAWarning(String access, boolean warned) {
        assertThat(Analysed.findings("* /a " + access))
                .extracting(Finding::message)
                .isEqualTo(warned ? List.of(Satisfiability.MESSAGE) : List.of());
    }

    @Test
    void soAreAttributesOnWhichEverybodyAbstainsOrDisagrees() {
        List<Rule> rules = List.of(
                Rule.path("/a").attributes("RUN_AS_X"),
                Rule.path("/b")
                        .access("anonymous")
                        .attributes("IS_AUTHENTICATED_FULLY")
                        .strategy(Strategy.UNANIMOUS),
                Rule.path("/c").access("anonymous").attributes("IS_AUTHENTICATED_FULLY"));
        assertThat(RuleAnalysis.of(Analysed.compile(rules), Analysed.ENGINE))
                .extracting(Finding::place)
                .containsExactly("rules:1", "rules:2");
    }

    @ParameterizedTest
    @CsvSource({"/files**,1", "/**.js,1", "/files/**,0", "/**/*.js,0"})
    void starsJoinedToTextAreAWarning(String pattern, int warnings) {
        assertThat(Analysed.findings("* " + pattern + " permitAll"))
                .hasSize(warnings)
                .allMatch(finding -> finding.message().contains("does not reach sub-paths"));
    }

    @Test
    void anAnalysisThatRunsOutOfBudgetSaysSoAndClaimsNothing() {
        String anyAtEnd = "?".repeat(24);
        assertThat(Analysed.findings(
                        "* /*a" + anyAtEnd + " permitAll",
                        "* /*a" + anyAtEnd + "*a" + anyAtEnd + " denyAll",
                        "* /b denyAll",
                        "* /b permitAll"))
                .satisfiesExactly(
                        hard -> assertThat(hard.severity() + " " + hard.message())
                                .startsWith("WARNING Not analysed"),
                        easy -> assertThat(easy.severity() + " " + easy.place()).isEqualTo("ERROR rules:4"));
    }

    @Test
    void plainJavaRefusesADeadRuleUnlessToldOtherwise() {
        Authorizer.Builder builder =
                Authorizer.builder().rule(Analysed.rule("* /** permitAll")).rule(Analysed.rule("* /a denyAll"));
        assertThatThrownBy(builder::build)
                .isInstanceOf(InvalidConfigurationException.class)
                .hasMessageContaining("Never reached");
        assertThat(builder.allowDeadRules(true).build().getFindings())
                .extracting(Finding::place)
                .containsExactly("rules:2");
    }
}
