package dev.authz.core.expression.internal;

import static dev.authz.core.Fixtures.LISI;
import static dev.authz.core.Fixtures.authorizer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.expression.internal.check.MemberLookup;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.Rule;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeanArgumentsTest {
    private static Decision decide(String access) {
        return authorizer(Rule.path("/x").access(access))
                .bean("desk", new Desk())
                .build()
                .decide("GET", "/x", LISI);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "writeToArray({'@'})",
                "writeToArray('@')",
                "writeToList({'@'})",
                "writeToList('@')",
                "writeToMap({a: {'@'}})",
                "writeToKeys({'@': 1})",
                "writeToOptional('@')",
                "writeToAll('@', '@')"
            })
    void convertingTheElementsOfAnArgumentCannotOpenAFile(String call, @TempDir Path directory) {
        Path file = directory.resolve("report");
        Decision decision = decide("@desk." + call.replace("@", file.toString()));
        assertThat(file).doesNotExist();
        assertThat(decision.explain()).startsWith("DENIED").contains("A rule may not use a new java.io.PrintWriter");
    }

    @ParameterizedTest
    @ValueSource(strings = {"@desk.lists({'1', '42'})", "@desk.check(42)", "@desk.check('a') == 'a'"})
    void harmlessArgumentsAreConvertedAndChooseTheirOverload(String access) {
        assertThat(decide(access).explain()).startsWith("GRANTED");
    }

    @Test
    void aMethodThatCannotTakeTheCallerIsRefusedAtLoad() {
        assertThatThrownBy(() -> decide("@desk.knows(authentication)"))
                .hasMessageContaining("Declare that parameter as dev.authz.core.identity.Authentication");
        assertThat(decide("@desk.greets(authentication, authentication)").isGranted())
                .isTrue();
    }

    @Test
    void anOperatorCannotTurnAClassIntoText() {
        assertThat(new Application().run(ExpressionUse.RULE, "@account.things[0] matches '.*'"))
                .startsWith("DENIED")
                .contains("A rule may not use java.lang.Class");
    }

    @Test
    void anInterfaceHasTheMethodsOfObject() {
        assertThat(MemberLookup.methods(Principal.class, "getClass", 0)).hasSize(1);
    }

    public static final class Desk {
        public boolean writeToArray(PrintWriter[] writers) {
            return writers.length > 0;
        }

        public boolean writeToList(List<PrintWriter> writers) {
            return !writers.isEmpty();
        }

        public boolean writeToMap(Map<String, List<PrintWriter>> writers) {
            return !writers.isEmpty();
        }

        public boolean writeToKeys(Map<PrintWriter, Integer> writers) {
            return !writers.isEmpty();
        }

        public boolean writeToOptional(Optional<PrintWriter> writer) {
            return writer.isPresent();
        }

        public boolean writeToAll(PrintWriter... writers) {
            return writers.length > 0;
        }

        public boolean knows(Principal caller) {
            return caller != null;
        }

        public boolean greets(Authentication caller, Object other) {
            return caller.equals(other);
        }

        public boolean lists(long[] ids) {
            return ids[1] == 42;
        }

        public boolean check(int id) {
            return id == 42;
        }

        public String check(String name) {
            return name;
        }
    }
}
