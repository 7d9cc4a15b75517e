package dev.authz.benchmarks;

import dev.authz.boot.AuthzAutoConfiguration;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.PreAuthorize;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;

/** A granted call through a real application context's proxy. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class MethodBenchmark {
    private static final int BATCH = 1_000;

    @Param("authz")
    public String contender;

    private Service service;

    /** Each context enforces one of the two annotations. */
    public static class Service {
        public String call(String argument) {
            return argument;
        }
    }

    /** For authz. */
    public static class Ours extends Service {
        @Override
        @PreAuthorize("hasAuthority('ROLE_A0')")
        public String call(String argument) {
            return argument;
        }
    }

    /** For Spring Security. */
    public static class Theirs extends Service {
        @Override
        @org.springframework.security.access.prepost.PreAuthorize("hasAuthority('ROLE_A0')")
        public String call(String argument) {
            return argument;
        }
    }

    @EnableMethodSecurity
    static class TheirConfiguration {}

    private final Authentication[] ourCallers = Authz.callers();
    private final org.springframework.security.core.Authentication[] theirCallers = SpringSecurityPeers.callers();

    @Setup
    public void setUp() {
        service = (contender.equals("authz")
                        ? new AnnotationConfigApplicationContext(AuthzAutoConfiguration.class, Ours.class)
                        : new AnnotationConfigApplicationContext(TheirConfiguration.class, Theirs.class))
                .getBean(Service.class);
        as(0, () -> service.call("granted"));
        try {
            as(1, () -> service.call("denied"));
        } catch (AccessDeniedException | org.springframework.security.access.AccessDeniedException expected) {
            return;
        }
        throw new IllegalStateException(contender + " let a caller in who lacks the authority");
    }

    private void as(int caller, Runnable work) {
        if (contender.equals("authz")) {
            SecurityContextHolder.runAs(ourCallers[caller], work);
        } else {
            org.springframework.security.core.context.SecurityContextHolder.getContext()
                    .setAuthentication(theirCallers[caller]);
            work.run();
        }
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public void call(Blackhole sink) {
        as(0, () -> {
            for (int i = 0; i < BATCH; i++) {
                sink.consume(service.call("argument"));
            }
        });
    }
}
