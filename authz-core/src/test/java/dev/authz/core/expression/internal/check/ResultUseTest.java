package dev.authz.core.expression.internal.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.syntax.Condition;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultUseTest {
    public record Note(String owner, boolean done) {}

    public static class Guard {
        public boolean value(Object result) {
            return true;
        }

        public boolean future(String first, Future<?> result) {
            return true;
        }

        public boolean text(String result) {
            return true;
        }
    }

    private static final Map<String, Class<?>> VALUES =
            Map.of("Note", Note.class, "Optional", Optional.class, "Object", Object.class);

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            hasRole('A')                                                | Note     | NONE
            returnObject                                                | Note     | VALUE
            returnObject != null                                        | Note     | NULL_TEST
            null == returnObject                                        | Note     | NULL_TEST
            returnObject == #other                                      | Note     | VALUE
            returnObject != null and returnObject.owner == 'a'          | Note     | VALUE
            returnObject.owner == 'a' or returnObject == null           | Note     | VALUE
            principal.returnObject                                      | Note     | VALUE
            returnObject.join().owner == 'a'                            | Note     | WRAPPER
            returnObject.cancelled                                      | Note     | WRAPPER
            returnObject.done                                           | Note     | VALUE
            returnObject.done                                           | Object   | WRAPPER
            returnObject.numberOfDependents > 0                         | Object   | VALUE
            returnObject.getNumberOfDependents() > 0                    | Object   | WRAPPER
            returnObject.get() != null                                  | Optional | WRAPPER
            returnObject.get().present                                  | Optional | WRAPPER
            returnObject.get().owner == 'a'                             | Optional | VALUE
            returnObject.present and returnObject.get() != null         | Optional | VALUE
            returnObject.toString() != '' and returnObject.get() != null | Optional | WRAPPER
            returnObject[0] == 1                                        | Note     | VALUE
            @guard.value(returnObject)                                  | Note     | VALUE
            @guard.text(returnObject)                                   | Note     | VALUE
            @guard.future('a', returnObject)                            | Note     | WRAPPER
            @guard.future(returnObject, null)                           | Note     | VALUE
            @unknown.future('a', returnObject)                          | Note     | VALUE
            """)
    void theMembersInUseTellAFutureFromItsValue(String text, String value, ResultUse use) {
        assertThat(ResultUse.of(
                        Condition.parse(text),
                        CompletableFuture.class,
                        VALUES.get(value),
                        Beans.of(Map.of("guard", new Guard()))))
                .isEqualTo(use);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            returnObject.body != null,        true
            returnObject.getBody().owner,     true
            returnObject.body.join().owner,   false
            returnObject.headers.empty,       false
            principal.body,                   false
            """)
    void anEntitysBodyIsTakenForAValueUnlessItIsUnwrapped(String text, boolean taken) {
        assertThat(ResultUse.takesBodyForValue(Condition.parse(text), CompletableFuture.class))
                .isEqualTo(taken);
    }
}
