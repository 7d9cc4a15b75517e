package dev.authz.core.expression.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.expression.internal.Beans;
import dev.authz.core.expression.internal.Bindings;
import dev.authz.core.expression.internal.Comparisons;
import dev.authz.core.expression.internal.ExpressionEnvironment;
import dev.authz.core.expression.internal.ExpressionRoot;
import dev.authz.core.expression.internal.syntax.Operand;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.vote.Invocation;
import dev.authz.core.web.internal.PlainRequest;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.MethodInterceptor;

/** Whatever is lowered gives SpEL's value, or fails where SpEL does, and makes the same calls on the way. */
class ValuesAgreeWithSpelTest {
    private static final ThreadLocal<List<String>> CALLS = ThreadLocal.withInitial(ArrayList::new);

    private static <T> T noted(String call, T result) {
        CALLS.get().add(call);
        return result;
    }

    public enum Kind {
        OPEN,
        CLOSED
    }

    public record Owner(String name, long id) {}

    public static class Note {
        public final String label = "lisi";

        public Owner getOwner() {
            return noted("owner", new Owner("lisi", 7));
        }

        public String getName() {
            return noted("name", "lisi");
        }

        public boolean isOpen() {
            return noted("open", true);
        }

        public Kind getKind() {
            return Kind.OPEN;
        }

        public Object getLoader() {
            return noted("loader", getClass().getClassLoader());
        }

        public String getBroken() {
            throw new UnsupportedOperationException(noted("broken", "broken"));
        }

        public boolean delete() {
            return noted("delete", true);
        }

        @Override
        public String toString() {
            return "note";
        }
    }

    public interface Asking {
        boolean text(String value);

        boolean ids(List<Long> values);
    }

    public static class Guard implements Asking {
        @Override
        public boolean text(String value) {
            return noted("text " + value, "lisi".equals(value));
        }

        public long number(long value) {
            return noted("number " + value, value);
        }

        public boolean kind(Kind value) {
            return noted("kind " + value, value == Kind.OPEN);
        }

        public boolean flag(boolean value) {
            return noted("flag " + value, value);
        }

        @Override
        public boolean ids(List<Long> values) {
            return noted("ids " + values, values != null && values.contains(7L));
        }

        public boolean maybe(Optional<String> value) {
            return noted("maybe " + value, true);
        }

        public Object same(Object value) {
            return noted("same " + value, value);
        }

        public boolean pair(Authentication caller, String value) {
            return noted("pair " + caller + value, true);
        }

        public boolean either(String value) {
            return noted("either text", true);
        }

        public boolean either(Number value) {
            return noted("either number", false);
        }

        public boolean several(String... values) {
            return noted("several " + Arrays.toString(values), true);
        }

        public boolean throwing(Object value) throws IOException {
            throw new IOException(noted("throwing", "no"));
        }

        public static boolean fixed(Object value) {
            return noted("fixed", true);
        }
    }

    private static final Asking PROXY = (Asking) Proxy.newProxyInstance(
            Asking.class.getClassLoader(),
            new Class<?>[] {Asking.class},
            (proxy, method, arguments) -> method.invoke(new Guard(), arguments));
    private static final ExpressionEnvironment ENVIRONMENT = new ExpressionEnvironment(
            RoleHierarchy.of(),
            Beans.of(Map.of(
                    "guard",
                    new Guard(),
                    "proxy",
                    PROXY,
                    "subclass",
                    Enhancer.create(Guard.class, (MethodInterceptor)
                            (proxy, method, arguments, original) -> original.invokeSuper(proxy, arguments)),
                    "list",
                    new ArrayList<>(List.of("lisi")))),
            null,
            null,
            null);
    private static final List<Object> VALUES = Arrays.asList(
            null,
            "lisi",
            "7",
            "OPEN",
            "",
            CharBuffer.wrap("lisi"),
            7,
            8,
            7L,
            Long.MAX_VALUE,
            7.0,
            7.5f,
            new BigDecimal("7.0"),
            true,
            Kind.OPEN,
            Kind.CLOSED,
            new Note(),
            new Note() {},
            new Owner("lisi", 7),
            new Owner("wangwu", 8),
            List.of("7"),
            List.of(7L),
            new String[] {"lisi"},
            Map.of("name", "lisi"),
            Optional.of("lisi"),
            Note.class,
            Thread.currentThread(),
            Locale.ENGLISH);

    @Property(seed = "16", tries = 20_000)
    void aLoweredValueIsSpels(@ForAll("expressions") String text, @ForAll long seed) {
        Operand tree = Operand.parse(text);
        Value lowered = ValueLowering.lower(tree);
        Random random = new Random(seed);
        boolean sandboxed = random.nextBoolean();
        // Several rounds, so that what was kept for one class meets another.
        for (int round = 0; round < 4; round++) {
            List<Object> values = Arrays.asList(
                    pick(random), pick(random), pick(random), Objects.requireNonNullElse(pick(random), new Note()));

            Comparisons comparisons = random.nextBoolean() ? Comparisons.STRICT : Comparisons.TOLERANT;
            assertThat(outcome(lowered, values, sandboxed, comparisons))
                    .as("%s over %s, sandboxed %s", text, values, sandboxed)
                    .isEqualTo(
                            outcome(Operand.parse(text).source().bySpel()::getValue, values, sandboxed, comparisons));
        }
    }

    private static Object pick(Random random) {
        return VALUES.get(random.nextInt(VALUES.size()));
    }

    private static List<Object> outcome(Value value, List<Object> values, boolean sandboxed, Comparisons comparisons) {
        Bindings bindings = new Bindings() {
            @Override
            public Object variable(Invocation invocation, String name) {
                return values.get(name.equals("a") ? 0 : 1);
            }

            @Override
            public Object returnObject(Invocation invocation) {
                return values.get(2);
            }

            @Override
            public Object request(Invocation invocation) {
                return values.get(3);
            }
        };
        Invocation invocation =
                new PlainRequest("GET", "/", Authentication.of("lisi", "read").withPrincipal(values.get(3)), null);
        CALLS.get().clear();
        Object result;
        try {
            result = value.in(new SpelContext(
                    sandboxed,
                    comparisons,
                    ENVIRONMENT,
                    invocation,
                    bindings,
                    new ExpressionRoot(ENVIRONMENT, null, invocation, bindings),
                    new ArrayList<>()));
        } catch (RuntimeException e) {
            result = "failed";
        }
        return Arrays.asList(result, List.copyOf(CALLS.get()));
    }

    @Provide
    Arbitrary<String> expressions() {
        Arbitrary<String> start = Arbitraries.of("#a", "#b", "principal", "returnObject", "request", "authentication");
        Arbitrary<String> step = Arbitraries.of(
                ".name",
                ".name",
                ".owner",
                ".id",
                ".open",
                ".kind",
                ".label",
                ".loader",
                ".broken",
                ".delete",
                ".class",
                ".principal",
                ".length",
                ".empty",
                "?.name",
                ".toString()");
        Arbitrary<String> plain = Arbitraries.oneOf(
                start,
                start,
                Arbitraries.of(
                        "'lisi'",
                        "'7'",
                        "'OPEN'",
                        "7",
                        "8L",
                        "7.0",
                        "true",
                        "null",
                        "{7}",
                        "'li' + 'si'",
                        "#root.authentication",
                        "#this.principal"),
                Combinators.combine(start, step.list().ofMinSize(1).ofMaxSize(2))
                        .as((first, steps) -> first + String.join("", steps)));
        Arbitrary<String> method = Arbitraries.of(
                "guard.text",
                "guard.number",
                "guard.kind",
                "guard.flag",
                "guard.ids",
                "guard.maybe",
                "guard.same",
                "guard.either",
                "guard.several",
                "guard.throwing",
                "guard.fixed",
                "guard.pair",
                "guard?.text",
                "proxy.text",
                "proxy.ids",
                "subclass.ids",
                "subclass.text",
                "subclass.several",
                "list.contains",
                "list.addAll",
                "list.indexOf");
        Arbitrary<String> call = Combinators.combine(method, plain)
                .as((name, argument) -> "@" + name + "(" + (name.endsWith("pair") ? "authentication, " : "")
                        + (name.endsWith("addAll") ? "{}" : argument) + ")");
        Arbitrary<String> value =
                Arbitraries.oneOf(plain, plain, call, call.map(inner -> "@guard.same(" + inner + ")"));
        return Arbitraries.oneOf(
                value,
                Combinators.combine(value, Arbitraries.of("==", "!=", "<", "<=", ">", ">=", "eq", "gt"), value)
                        .as((left, operator, right) -> left + " " + operator + " " + right));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'lisi'                         | true
            #a.owner.name                  | true
            authentication.name            | true
            @guard.text(#a)                | true
            principal.id != returnObject.id | true
            request.name <= #b             | true
            #root                          | false
            #a?.name                       | false
            #a.toString()                  | false
            @guard?.text(#a)               | false
            @list.contains(#a)             | false
            1 + 2                          | false
            """)
    void theCommonLeavesAreLoweredSoThatThePropertyComparesTwoThings(String text, boolean lowered) {
        assertThat(ValueLowering.inPlainJava(Operand.parse(text)) != null).isEqualTo(lowered);
    }

    @ParameterizedTest
    @ValueSource(strings = {"==", "!=", "<", "<=", ">", ">="})
    void numbersAndTextsAreOrderedAsBySpel(String operator) {
        Operand tree = Operand.parse("#a " + operator + " #b");
        List<Object> sides = List.of(6, 7, 7L, 8L, 7.5, "7", "8");
        for (Object left : sides) {
            for (Object right : sides) {
                List<Object> values = List.of(left, right, "", "");
                assertThat(outcome(ValueLowering.lower(tree), values, true, Comparisons.STRICT))
                        .as("%s", values)
                        .isEqualTo(outcome(tree.source().bySpel()::getValue, values, true, Comparisons.STRICT));
            }
        }
    }
}
