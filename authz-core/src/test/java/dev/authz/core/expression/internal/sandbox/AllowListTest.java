package dev.authz.core.expression.internal.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.expression.internal.ExpressionRoot;
import dev.authz.core.identity.Authentication;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.NoOp;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Each row has the receivers on which a rule may call the method: Always, on a Bean, on the Principal, on other Data. */
class AllowListTest {
    public interface Orders {
        boolean isOpen();

        void wipe();
    }

    public static class Account extends Random {
        private static final long serialVersionUID = 1L;
        private final String plan = "";

        public String plan() {
            return plan;
        }

        public String plan(String other) {
            return other;
        }

        public String getName() {
            return "";
        }

        public String getAndClose() {
            return "";
        }

        public void getLost() {}

        public int daysLeft() {
            return 1;
        }

        public int daysLeft(int from) {
            return from;
        }

        public boolean visibleTo(String name) {
            return true;
        }

        public String readable() {
            return "";
        }

        public String describe() {
            return "";
        }

        public Account copy() {
            return this;
        }

        public Account named(String name) {
            return this;
        }

        public Object lookup(String name) {
            return name;
        }

        public boolean addRole(String role) {
            return true;
        }

        public static boolean isStatic() {
            return true;
        }
    }

    public record Quota(int most) {
        public int twice() {
            return 2 * most;
        }

        public Quota withMost(int other) {
            return new Quota(other);
        }
    }

    public enum Tier {
        GOLD;

        public int rank() {
            return 1;
        }
    }

    public static class Roles extends ArrayList<String> {
        private static final long serialVersionUID = 1L;

        public boolean addAdmin() {
            return true;
        }

        public boolean hasAdmin() {
            return true;
        }
    }

    public static class Headers extends HttpHeaders {
        private static final long serialVersionUID = 1L;
    }

    private static final Map<String, Class<?>> TYPES = Map.ofEntries(
            Map.entry("Account", Account.class),
            Map.entry("Quota", Quota.class),
            Map.entry("Tier", Tier.class),
            Map.entry("Roles", Roles.class),
            Map.entry("Root", ExpressionRoot.class),
            Map.entry("Caller", Authentication.class),
            Map.entry("String", String.class),
            Map.entry("Builder", StringBuilder.class),
            Map.entry("List", ArrayList.class),
            Map.entry("Thread", Thread.class),
            Map.entry("Stream", Stream.class),
            Map.entry("Media", MediaType.class),
            Map.entry("HttpHeaders", HttpHeaders.class),
            Map.entry("Headers", Headers.class),
            Map.entry("Date", LocalDate.class),
            Map.entry("Subclass", Enhancer.create(Account.class, NoOp.INSTANCE).getClass()),
            Map.entry(
                    "Proxy",
                    Proxy.newProxyInstance(
                                    Orders.class.getClassLoader(),
                                    new Class<?>[] {Orders.class, Ordered.class},
                                    (proxy, method, arguments) -> null)
                            .getClass()));

    @ParameterizedTest
    @CsvSource(textBlock = """
            Account,     plan,          0, BPD
            Account,     plan,          1, BP
            Account,     getName,       0, BPD
            Account,     getAndClose,   0, B
            Account,     getLost,       0, B
            Account,     daysLeft,      0, BPD
            Account,     daysLeft,      1, BP
            Account,     visibleTo,     1, BPD
            Account,     readable,      0, BP
            Account,     describe,      0, BP
            Account,     copy,          0, BP
            Account,     named,         1, B
            Account,     lookup,        1, BP
            Account,     addRole,       1, B
            Account,     isStatic,      0, ''
            Account,     nextBoolean,   0, ''
            Account,     hashCode,      0, A
            Account,     notify,        0, ''
            Quota,       twice,         0, BPD
            Quota,       withMost,      1, B
            Tier,        rank,          0, BPD
            Tier,        name,          0, A
            Roles,       addAdmin,      0, ''
            Roles,       hasAdmin,      0, BPD
            Roles,       size,          0, A
            Root,        hasRole,       1, A
            Root,        toString,      0, ''
            Caller,      getName,       0, A
            Caller,      remembered,    0, ''
            Caller,      getClass,      0, ''
            String,      trim,          0, AB
            String,      getClass,      0, ''
            Date,        getYear,       0, AB
            Builder,     reverse,       0, B
            List,        clear,         0, ''
            List,        toArray,       0, A
            List,        toArray,       1, ''
            Stream,      toArray,       0, AB
            Thread,      getName,       0, ''
            Media,       getType,       0, ABPD
            Media,       isPresentIn,   1, ABPD
            Media,       getParameter,  1, ABPD
            Media,       removeQualityValue, 0, B
            Headers,     getOrigin,     0, BPD
            Headers,     clearContentHeaders, 0, ''
            HttpHeaders, getOrigin,     0, ABPD
            Subclass,    getName,       0, BPD
            Subclass,    describe,      0, BP
            Subclass,    getCallbacks,  0, ''
            Proxy,       isOpen,        0, BPD
            Proxy,       wipe,          0, B
            Proxy,       hashCode,      0, A
            """)
    void aMethodIsAllowedByItsReceiverAndItsShape(String type, String name, int parameters, String receivers) {
        Method method = Stream.of(TYPES.get(type).getMethods())
                .filter(each ->
                        each.getName().equals(name) && each.getParameterCount() == parameters && !each.isBridge())
                .findFirst()
                .orElseThrow();
        AllowList allowed = AllowList.workOut(TYPES.get(type), method);
        assertThat((allowed.always() ? "A" : "")
                        + (allowed.onBean() ? "B" : "")
                        + (allowed.onPrincipal() ? "P" : "")
                        + (allowed.onData() ? "D" : ""))
                .isEqualTo(receivers);
        assertThat(allowed.mayPermit(true)).isEqualTo(receivers.matches(".*[AB].*"));
        assertThat(allowed.mayPermit(false)).isEqualTo(receivers.matches(".*[APD].*"));
    }

    @Test
    void aProxyStandsForItsAuthorsTypes() {
        assertThat(AllowList.homesOf(TYPES.get("Proxy"))).containsExactly(Orders.class);
        assertThat(AllowList.homesOf(TYPES.get("Subclass"))).containsExactly(Account.class);
    }
}
