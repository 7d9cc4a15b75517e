package dev.authz.core.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.Authorizer;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.identity.Authentication;
import dev.authz.core.vote.Decision;
import dev.authz.core.web.Rule;
import java.lang.reflect.Proxy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CallableFromRulesTest {
    public interface Plan {
        @CallableFromRules
        boolean paid();
    }

    public static class Tenant implements Plan {
        @CallableFromRules
        public boolean premium() {
            return true;
        }

        @CallableFromRules
        public boolean within(int seats) {
            return seats < 10;
        }

        @Override
        public boolean paid() {
            return true;
        }

        public boolean reset() {
            return true;
        }

        public boolean trial() {
            return true;
        }

        public boolean within(String region) {
            return true;
        }

        @CallableFromRules
        public static boolean shared() {
            return true;
        }

        @CallableFromRules
        public Object machinery() {
            return getClass().getClassLoader();
        }
    }

    public static class Member {
        public Tenant getTenant() {
            return new Tenant();
        }

        public Plan getPlan() {
            return (Plan) Proxy.newProxyInstance(
                    Plan.class.getClassLoader(), new Class<?>[] {Plan.class}, (proxy, method, arguments) -> true);
        }
    }

    private static Decision decide(String access) {
        return Authorizer.builder()
                .bean("member", new Member())
                .rule(Rule.path("/**").access(access))
                .build()
                .decide("GET", "/", Authentication.of("lisi").withPrincipal(new Member()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "principal.tenant.premium()",
                "principal.tenant.premium",
                "principal.tenant?.premium",
                "principal.tenant.within(3)",
                "principal.tenant.paid()",
                "principal.plan.paid()",
                "@member.tenant.premium()"
            })
    void aMarkedMethodRunsAndSoDoesOneThatOverridesIt(String access) {
        assertThat(decide(access).isGranted()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"principal.tenant.trial()", "principal.tenant.trial", "principal.tenant.within('eu')"})
    void anUnmarkedMethodDeniesAndTheRefusalNamesTheAnnotation(String access) {
        Decision decision = decide(access);
        assertThat(decision.isGranted()).isFalse();
        assertThat(decision.explain()).contains("A rule may not use", "mark it @CallableFromRules");
    }

    @Test
    void aRefusalAtLoadNamesItToo() {
        assertThatThrownBy(() -> Authorizer.builder()
                        .bean("member", new Member())
                        .rule(Rule.path("/**").access("@member.tenant.reset()"))
                        .build())
                .isInstanceOf(InvalidConfigurationException.class)
                .hasMessageContainingAll("reset()", "@CallableFromRules");
    }

    @ParameterizedTest
    @ValueSource(strings = {"principal.tenant.shared()", "principal.tenant.machinery() != null"})
    void theMarkOpensNeitherAStaticMethodNorMachinery(String access) {
        assertThat(decide(access).isGranted()).isFalse();
    }

    @Test
    void aMethodOfTheJdkCannotBeMarkedSoItsRefusalDoesNotSaySo() {
        assertThat(decide("{principal}.add(1)").explain())
                .contains("A rule may not use add()")
                .doesNotContain("@CallableFromRules");
    }
}
