package dev.authz.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContendersAgreeTest {
    @ParameterizedTest
    @CsvSource({
        "100,      authz dsl spel voters shiro casbin",
        "mixed,    authz dsl spel voters",
        "variable, authz spel",
        "bean,     authz spel",
        "last,     authz"
    })
    void eachGrantsTheSameHalfOfTheRequests(String name, String contenders) throws Exception {
        Workload workload = Workload.named(name);
        assertThat(workload.calls()).filteredOn(Workload.Call::granted).hasSize(Workload.CALLS / 2);
        for (String contender : contenders.split(" ", -1)) {
            Contender.checked(contender, workload);
        }
    }

    @Test
    void aContenderThatDisagreesIsNotMeasured() {
        Workload otherRules =
                new Workload(Workload.plain(1), Workload.named("3").calls());
        assertThatThrownBy(() -> Contender.checked("authz", otherRules)).hasMessageContaining("wrong answer");
    }
}
