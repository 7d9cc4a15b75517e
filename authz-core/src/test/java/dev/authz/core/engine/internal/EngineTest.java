package dev.authz.core.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Fixtures;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.vote.ConfigAttribute;
import dev.authz.core.vote.Invocation;
import dev.authz.core.vote.Requirement;
import dev.authz.core.vote.internal.NoRule;
import dev.authz.core.web.Rule;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EngineTest {
    private static List<ConfigAttribute> access(String text) {
        return Fixtures.ruleSet(List.of(Rule.path("/{id}").access(text)))
                .entries()
                .get(0)
                .getAttributes();
    }

    @Test
    void itKeepsTheAuthoritiesThatWereNamedAndThoseAboveThem() {
        Engine engine =
                Fixtures.engine(null).with(VotingSettings.DEFAULTS, RoleHierarchy.of("BOSS > STAFF", "STAFF > GUEST"));
        engine.noteAuthorities(access("hasRole('STAFF') and !hasAuthority('banned')"));
        engine.noteAuthorities(
                Requirement.of("plain", "ROLE_X", "IS_AUTHENTICATED_FULLY").getAttributes());
        assertThat(engine.namedAuthorities()).containsExactly("ROLE_BOSS", "ROLE_STAFF", "ROLE_X", "banned");
    }

    @Test
    void itTellsWhatAnAttributeReads() {
        assertThat(Stream.of(
                                access("#id == 'a'").get(0),
                                access("authenticated").get(0),
                                ConfigAttribute.of("ROLE_A"))
                        .map(Engine::readsVariables))
                .containsExactly(true, false, false);
    }

    @Test
    void anOutcomeWithoutARuleKeepsItsReason() {
        Invocation request = Fixtures.requestBy(Fixtures.LISI);
        assertThat(Engine.withoutRule(true, request, "a preflight").explain()).contains("GRANTED", "a preflight");
        assertThat(Engine.withoutRule(false, request, "an odd path").explain()).contains("DENIED", "an odd path");
    }

    @Test
    void aRequestWithoutARuleIsForeseenByTheSetting() {
        assertThat(Fixtures.engine(null).foresee(NoRule.INSTANCE, Fixtures.LISI))
                .isEqualTo(Truth.FALSE);
    }
}
