package dev.authz.boot.unpublished;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/** Reactor's hooks hold for a whole JVM, so each application here gets a Reactor of its own. */
class ReactorHooksTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "securedMethod",
                "readsThroughAHelper",
                "readsInALambdaBean",
                "readsInAClassThatNoBeanNames",
                "readsInAScannedEntity",
                "besideAFilterChain",
                "readsSpringSecuritysContext",
                "asksARequestForARole",
                "clientWithPropagation",
                "behindAnotherLibrarysHook",
                "withOperatorDebugging"
            })
    void whereSomethingNeedsACallerEachSubscriberRunsAsItself(String application) throws Throwable {
        assertThat(ChangedLibrary.unchanged().call(Applications.class, application))
                .isEqualTo("[alice, bob]");
    }

    @Test
    void anApplicationThatNeedsNoCallerGetsNoHookAndNoRefusal() throws Throwable {
        assertThat(ChangedLibrary.renaming("reactor.", "MonoCacheTime").call(Applications.class, "client"))
                .isEqualTo("no hooks");
    }

    @ParameterizedTest
    @CsvSource({
        "MonoCacheTime,           Mono.cache()",
        "MonoCacheInvalidateIf,   cacheInvalidateIf()",
        "MonoCacheInvalidateWhen, cacheInvalidateWhen()",
        "FluxRefCount,            Flux.share()",
        "FluxPublish,             publish()",
        "FluxReplay,              replay()"
    })
    void aRenamedSharingOperatorStopsStartUp(String renamed, String operator) {
        assertThatThrownBy(() -> ChangedLibrary.renaming("reactor.", renamed).call(Applications.class, "securedMethod"))
                .rootCause()
                .hasMessageContainingAll(
                        "Reactor " + Flux.class.getPackage().getImplementationVersion(),
                        "the subscribers of " + operator,
                        "would call secured methods as another")
                .hasMessageNotContaining("Reactor null");
    }
}
