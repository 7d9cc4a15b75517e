package dev.authz.core.expression.internal.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.OrderComparator;
import org.springframework.util.StopWatch;

class RuleReachTest {
    private static final AllowList ON_BEAN = new AllowList(false, true, false, false);
    private static final AllowList ON_PRINCIPAL = new AllowList(false, false, true, false);
    private static final AllowList ON_DATA = new AllowList(false, false, false, true);

    private record Reach(List<Object> beans, Object principal, List<String> applicationPackages) implements RuleReach {}

    @Test
    void aBeansMethodsAreForThatVeryObject() {
        List<String> bean = new ArrayList<>();
        RuleReach reach = new Reach(List.of("other", bean), "lisi", List.of());

        assertThat(reach.permits(bean, ON_BEAN)).isTrue();
        assertThat(reach.permits(new ArrayList<>(), ON_BEAN)).isFalse();
        assertThat(reach.permits(bean, ON_PRINCIPAL)).isFalse();
    }

    @Test
    void soAreThePrincipals() {
        List<String> principal = new ArrayList<>();
        RuleReach reach = new Reach(List.of(), principal, List.of());

        assertThat(reach.permits(principal, ON_PRINCIPAL)).isTrue();
        assertThat(reach.permits(new ArrayList<>(), ON_PRINCIPAL)).isFalse();
        assertThat(reach.permits(principal, ON_BEAN)).isFalse();
    }

    @Test
    void dataMustShareAnAuthorWithTheApplicationABeanOrThePrincipal() {
        Object data = new OrderComparator();
        Object relative = new DefaultParameterNameDiscoverer();
        Object stranger = new StopWatch();

        assertThat(Stream.of(
                        new Reach(List.of(), "lisi", List.of("org.springframework.core.env")),
                        new Reach(List.of(stranger, relative), "lisi", List.of()),
                        new Reach(List.of(), relative, List.of())))
                .allMatch(reach -> reach.permits(data, ON_DATA))
                .noneMatch(reach -> reach.permits(data, ON_BEAN));
        assertThat(new Reach(List.of(stranger), stranger, List.of("com.example")).permits(data, ON_DATA))
                .isFalse();
    }
}
