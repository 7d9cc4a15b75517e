package dev.authz.core.vote;

import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.authorizer;
import static dev.authz.core.Fixtures.engine;
import static dev.authz.core.Fixtures.requestBy;
import static dev.authz.core.Fixtures.voting;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Authorizer;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.web.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FailuresDenyTest {
    private static final Requirement RULE = Requirement.of("rule", "X");
    private static final AccessDecisionVoter YES = voting("Yes", () -> Vote.GRANT);

    @ParameterizedTest
    @EnumSource
    void aFailingVoterDeniesWhateverTheOthersWouldSay(Strategy strategy) {
        List<Supplier<Vote>> failures = List.of(
                () -> null,
                () -> {
                    throw new IllegalStateException("down");
                },
                () -> {
                    throw new StackOverflowError();
                },
                () -> {
                    throw new NoClassDefFoundError("Gone");
                },
                () -> {
                    throw new AssertionError("unreachable");
                });
        for (Supplier<Vote> failure : failures) {
            Decision decision = new VotingSettings(strategy, true, true, false)
                    .manager(strategy, List.of(voting("Broken", failure), YES, YES))
                    .decide(requestBy(LISI), RULE);
            assertThat(decision.isGranted()).isFalse();
            assertThat(decision.explain())
                    .contains(
                            "Broken denied: it threw java.lang.",
                            "Not asked: Yes",
                            "A voter that fails denies the whole decision");
        }
    }

    @Test
    void aFailureOutweighsAnEarlierMajority() {
        assertThat(new ConsensusBased(List.of(YES, YES, voting("Broken", () -> null)), true, true)
                        .decide(requestBy(LISI), RULE)
                        .explain())
                .startsWith("DENIED")
                .contains("return Vote.ABSTAIN for no opinion");
    }

    @Test
    void aFailureIsLoggedOnOneLine() {
        List<String> logged = new ArrayList<>();
        var logger = java.util.logging.Logger.getLogger(AccessDecisionManager.class.getName());
        logger.setFilter(entry -> logged.add(entry.getMessage()));
        try {
            new AffirmativeBased(
                            List.of(voting("Broken", () -> {
                                throw new IllegalStateException("a\nb");
                            })),
                            true)
                    .decide(requestBy(LISI), RULE);
        } finally {
            logger.setFilter(null);
        }
        assertThat(logged)
                .singleElement()
                .asString()
                .startsWith("Denying GET /x because Broken failed on rule: java.lang.IllegalStateException")
                .hasLineCount(1);
    }

    @Test
    void aFailingManagerDenies() {
        AccessDecisionManager throwing = (invocation, requirement) -> {
            throw new IllegalStateException("down");
        };
        assertThat(engine(throwing).decide(requestBy(LISI), RULE).explain())
                .startsWith("DENIED")
                .contains("The manager threw java.lang.IllegalStateException: down");
        assertThat(engine((invocation, requirement) -> null)
                        .decide(requestBy(LISI), RULE)
                        .explain())
                .startsWith("DENIED")
                .contains("The manager returned no decision");
    }

    @Test
    void aFailingRuleSourceDenies() {
        Function<Invocation, Requirement> source = invocation -> {
            throw new IllegalStateException("down");
        };
        assertThat(engine(null).decide(requestBy(LISI), source).explain())
                .startsWith("DENIED")
                .contains("Finding the rule threw");
    }

    @Test
    void aCallerWhoCannotBeIdentifiedIsDenied() {
        Invocation invocation = requestBy(() -> {
            throw new IllegalStateException("down");
        });
        assertThat(engine(null)
                        .decide(invocation, Requirement.of("rule", "ROLE_r2"))
                        .explain())
                .startsWith("DENIED GET /x for an unidentified caller")
                .doesNotContain(" holds ");
    }

    @Test
    @Tag("slow")
    void aRegexThatOverflowsTheStackDenies() {
        Authorizer authorizer = authorizer(
                        Rule.path("/pattern/{v:(?:a|b)*}").access("permitAll"),
                        Rule.path("/expression/{v}").access("#v.matches('(?:a|b)*')"),
                        Rule.path("/operator/{v}").access("#v matches '(?:a|b)*'"))
                .rejectPublicInvocations(false)
                .build();
        for (String start : List.of("/pattern/", "/expression/", "/operator/")) {
            assertThat(authorizer.decide("GET", start + "ab", LISI).isGranted()).isTrue();
            assertThat(authorizer
                            .decide("GET", start + "ab".repeat(100_000), LISI)
                            .explain())
                    .startsWith("DENIED")
                    .contains("StackOverflowError");
        }
    }
}
