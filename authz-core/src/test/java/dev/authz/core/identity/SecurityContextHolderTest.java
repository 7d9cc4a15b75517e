package dev.authz.core.identity;

import static dev.authz.core.Fixtures.ANONYMOUS;
import static dev.authz.core.Fixtures.LISI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class SecurityContextHolderTest {
    private final List<Authentication> seen = new ArrayList<>();

    private void look() {
        seen.add(SecurityContextHolder.getAuthentication().orElse(null));
    }

    @Test
    void aCallerLastsForOneCall() {
        look();
        SecurityContextHolder.runAs(LISI, () -> {
            SecurityContextHolder.runAs(ANONYMOUS, this::look);
            look();
        });
        look();
        assertThat(seen).containsExactly(null, ANONYMOUS, LISI, null);
    }

    @Test
    void aValueIsComputedAsTheCaller() {
        assertThat(SecurityContextHolder.callAs(LISI, SecurityContextHolder::getAuthentication))
                .contains(LISI);
        assertThat(SecurityContextHolder.getAuthentication()).isEmpty();
    }

    @Test
    void aFailingJobLeavesNoCallerBehind() {
        Supplier<Authentication> failing = () -> {
            throw new IllegalStateException();
        };
        assertThatIllegalStateException().isThrownBy(() -> SecurityContextHolder.callAs(LISI, failing));
        assertThatIllegalStateException()
                .isThrownBy(() -> SecurityContextHolder.runAs(LISI, () -> seen.add(failing.get())));
        assertThat(SecurityContextHolder.getAuthentication()).isEmpty();
    }

    @Test
    void anotherThreadSeesTheCallerOnlyWhenItIsCarried() {
        SecurityContextHolder.runAs(LISI, () -> {
            for (Runnable task : List.<Runnable>of(this::look, SecurityContextHolder.carry(this::look))) {
                java.util.concurrent.CompletableFuture.runAsync(task, job -> new Thread(job).start())
                        .join();
            }
        });
        assertThat(seen).containsExactly(null, LISI);
    }

    @Test
    void aTaskCarriedFromNobodyDoesNotBorrowACaller() {
        SecurityContextHolder.runAs(LISI, SecurityContextHolder.carry(this::look));
        assertThat(seen).singleElement().isNull();
    }

    @Test
    void aNullCallerIsRefused() {
        assertThatNullPointerException().isThrownBy(() -> SecurityContextHolder.runAs(null, this::look));
    }
}
