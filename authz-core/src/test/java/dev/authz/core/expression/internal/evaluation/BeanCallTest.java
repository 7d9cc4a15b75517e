package dev.authz.core.expression.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.Authorizer;
import dev.authz.core.Fixtures;
import dev.authz.core.web.Rule;
import java.lang.reflect.Proxy;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** That a call agrees with SpEL is tested elsewhere. This shows which calls leave SpEL out. */
class BeanCallTest {
    public interface Witness {
        boolean isDirect(String word);
    }

    public static class Desk implements Witness {
        @Override
        public boolean isDirect(String word) {
            return StackWalker.getInstance()
                    .walk(frames -> frames.noneMatch(
                            frame -> frame.getClassName().startsWith("org.springframework.expression")));
        }

        public boolean isReadDirectly() {
            return isDirect("");
        }

        public boolean isOverloaded(String word) {
            return isDirect(word);
        }

        public boolean isOverloaded(int number) {
            return isDirect("");
        }

        public boolean isAnyOf(String... words) {
            return isDirect("");
        }
    }

    @ParameterizedTest
    @CsvSource({"desk.isDirect, true", "proxy.isDirect, true", "desk.isOverloaded, false", "desk.isAnyOf, false"})
    void onlyTheOneMethodOfItsNameIsCalledDirectly(String method, boolean direct) {
        Object proxy = Proxy.newProxyInstance(
                Witness.class.getClassLoader(),
                new Class<?>[] {Witness.class},
                (self, called, arguments) -> called.invoke(new Desk(), arguments));
        Authorizer authorizer = Fixtures.authorizer(Rule.path("/x").access("@" + method + "('a') == " + direct))
                .bean("desk", new Desk())
                .bean("proxy", proxy)
                .build();

        for (int call = 0; call < 3; call++) {
            assertThat(authorizer.decide("GET", "/x", Fixtures.LISI).explain()).startsWith("GRANTED");
        }
    }

    @Test
    void soIsAGetterAlsoOfAClassThatIsNotPublic() {
        Authorizer authorizer = Fixtures.authorizer(Rule.path("/x").access("principal.readDirectly"))
                .build();
        record Hidden(boolean readDirectly) {}

        assertThat(Stream.of(new Desk(), new Desk(), new Hidden(true), new Hidden(false))
                        .map(principal -> authorizer
                                .decide("GET", "/x", Fixtures.LISI.withPrincipal(principal))
                                .isGranted()))
                .containsExactly(true, true, true, false);
    }
}
