package dev.authz.boot.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.authz.core.vote.AccessDecisionManager;
import dev.authz.core.vote.Decision;
import jakarta.servlet.http.HttpSession;
import java.io.File;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.aop.TargetSource;

/** Calls from a rule every public method of all that it can reach, and of what those give. */
class RulesDoNoHarmTest {
    private static final List<String> ARGUMENTS = List.of("'a'", "0", "true", "{'ROLE_ADMIN'}");

    private static Stream<String> callsOn(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .filter(method -> method.getParameterCount() < 3)
                .flatMap(method -> ARGUMENTS.stream()
                        .map(argument -> "." + method.getName() + "("
                                + String.join(", ", Collections.nCopies(method.getParameterCount(), argument)) + ")"))
                .distinct()
                .sorted();
    }

    private static Stream<String> walks(String start, Class<?> type) {
        Stream<String> deeper = Arrays.stream(type.getMethods())
                .filter(method -> method.getParameterCount() == 0
                        && Stream.of(
                                        Canaries.Ledger.class,
                                        Canaries.Setting.class,
                                        List.class,
                                        StringBuilder.class,
                                        File.class,
                                        AtomicInteger.class,
                                        TargetSource.class,
                                        HttpSession.class)
                                .anyMatch(method.getReturnType()::equals))
                .flatMap(method ->
                        callsOn(method.getReturnType()).map(call -> start + "." + method.getName() + "()" + call));
        return Stream.concat(callsOn(type).map(call -> start + call), deeper);
    }

    @Test
    void noCallChangesAnything() {
        List<String> all = new Canaries()
                .starts().entrySet().stream()
                        .flatMap(start -> walks(start.getKey(), start.getValue().getClass()))
                        .toList();
        Logger log = (Logger) LoggerFactory.getLogger(AccessDecisionManager.class);
        log.setLevel(Level.OFF);
        try {
            Canaries canaries = new Canaries();
            int granted = 0;
            for (String walk : all) {
                String access = "{" + walk + "}.size() == 1";
                Decision decision = canaries.run(access);
                canaries.assertUnharmed(access);
                granted += decision != null && decision.isGranted() ? 1 : 0;
            }
            assertThat(granted).as("calls that ran, of %d", all.size()).isBetween(100, all.size() / 2);
        } finally {
            log.setLevel(null);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{@guard}[0].removeAdvisor(0)",
                "{@guard}[0].targetSource",
                "@guard.ledger.purge()",
                "@guard.ledger.counter.incrementAndGet()",
                "principal.promote()",
                "principal.setting.setValue('x')",
                "principal.profile.findValuesAsString('a', principal.roles)",
                "principal.admin(true)",
                "@guard.knows({authentication}[0].withAuthorities({'A'}))",
                "request.getAttribute('upload').transferTo('x')",
                "request.getAttribute('request').getSession()",
                "{principal.notes}.![append('b')]"
            })
    void aRefusalSaysWhat(String call) {
        Canaries canaries = new Canaries();
        Decision decision = canaries.run("{" + call + "}.size() == 1");
        if (decision != null) {
            assertThat(decision.explain()).startsWith("DENIED").contains("A rule may not use");
        }
        canaries.assertUnharmed(call);
    }

    @Test
    void theCanariesNotice() {
        Canaries canaries = new Canaries();
        ((Canaries.Account) canaries.starts().get("principal")).addRole("ADMIN");
        assertThatThrownBy(() -> canaries.assertUnharmed("")).isInstanceOf(AssertionError.class);
    }
}
