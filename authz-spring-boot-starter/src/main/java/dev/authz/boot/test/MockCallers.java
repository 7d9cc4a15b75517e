package dev.authz.boot.test;

import dev.authz.boot.servlet.internal.request.TestCaller;
import dev.authz.core.identity.Authentication;
import java.util.Objects;
import org.springframework.test.web.servlet.request.RequestPostProcessor;

/** Chooses the caller of one MockMvc request, as in {@code get("/r/r1").with(caller("lisi", "ROLE_r2"))}. */
public final class MockCallers {
    private MockCallers() {}

    /** A signed-in caller. Write a role with its prefix. */
    public static RequestPostProcessor caller(String name, String... authorities) {
        return caller(Authentication.of(name, authorities));
    }

    /** Any caller, also an anonymous or remembered one. It overrides {@link WithCaller}. */
    public static RequestPostProcessor caller(Authentication caller) {
        Objects.requireNonNull(caller, "caller");
        return request -> {
            TestCaller.setFor(request, caller);
            return request;
        };
    }
}
