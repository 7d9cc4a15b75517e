package dev.authz.boot.servlet.internal.request;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyBoolean;
import static org.mockito.Mockito.RETURNS_DEEP_STUBS;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.authz.boot.servlet.internal.reply.CacheMarking;
import dev.authz.core.identity.Authentication;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.mock.web.MockHttpServletRequest;

class RequestCallerTest {
    @Test
    void clearingTheContextHasACallerWhoJustSignedInLookedUpAgain() {
        CallerResolvers resolvers = mock(CallerResolvers.class, RETURNS_DEEP_STUBS);
        when(resolvers.followTokens()).thenReturn(true);
        when(resolvers.bridge().token()).thenReturn("guest");
        when(resolvers.resolve(any(), any(), any(), anyBoolean())).thenReturn(Authentication.anonymous());
        RequestCaller caller = new RequestCaller(resolvers, new CacheMarking());
        caller.beginDispatch(new MockHttpServletRequest(), false);

        caller.signIn(Authentication.of("lisi"));
        assertThat(caller.get().getName()).isEqualTo("lisi");

        when(resolvers.bridge().token()).thenReturn(null);
        assertThat(caller.get().isAnonymous()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSignOutOutlastsAnotherThreadThatIsStillIdentifyingTheCaller(boolean ofToken) throws Exception {
        AtomicReference<String> signedIn = new AtomicReference<>("lisi");
        CountDownLatch reading = new CountDownLatch(1);
        CountDownLatch goOn = new CountDownLatch(1);
        CallerResolvers resolvers = mock(CallerResolvers.class, RETURNS_DEEP_STUBS);
        when(resolvers.followTokens()).thenReturn(true);
        when(resolvers.bridge().token()).thenAnswer(call -> ofToken ? signedIn.get() : null);
        when(resolvers.bridge().isSignedIn(any())).thenAnswer(call -> call.getArgument(0) != null);
        when(resolvers.resolve(any(), any(), any(), anyBoolean())).thenAnswer(call -> {
            String name = signedIn.get();
            reading.countDown();
            goOn.await();
            return name == null ? Authentication.anonymous() : Authentication.of(name);
        });
        RequestCaller caller = new RequestCaller(resolvers, new CacheMarking());
        FutureTask<Authentication> worker = new FutureTask<>(caller::get);
        FutureTask<Boolean> dispatch = new FutureTask<>(() -> {
            caller.beginDispatch(new MockHttpServletRequest(), false);
            new Thread(worker).start();
            reading.await();
            signedIn.set(null);
            if (!ofToken) {
                caller.afterAuthenticate();
            }
            caller.endDispatch();
            return true;
        });
        Thread dispatcher = new Thread(dispatch);

        dispatcher.start();
        await().until(() -> signedIn.get() == null && dispatcher.getState() != Thread.State.RUNNABLE);
        goOn.countDown();

        assertThat(worker.get().getName()).isEqualTo("lisi");
        assertThat(dispatch.get()).isTrue();
        assertThat(caller.get().isAnonymous()).isTrue();
    }
}
