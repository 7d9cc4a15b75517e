package dev.authz.benchmarks;

import dev.authz.boot.AuthzAutoConfiguration;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.PostAuthorize;
import dev.authz.core.method.PreAuthorize;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.User;

/** A granted call through a real application context's proxy, for a caller whom Spring Security holds. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields.
public class MethodBenchmark {
    static final String AUTHORITY = "hasAuthority('a3')";
    static final String BEAN = "@perms.has('system:user:list')";
    static final String PARAMETER = "#owner == authentication.name or hasRole('ADMIN')";
    static final String RESULT = "returnObject.owner == authentication.name";
    static final List<String> CHECKS = List.of(AUTHORITY, BEAN, PARAMETER, RESULT);

    @Param("authz")
    public String contender;

    /** A position in {@link #CHECKS}. */
    @Param("0")
    public int check;

    @Param("5")
    public int authorities;

    private Function<String, Note> method;

    /** What the service returns. */
    public record Note(String owner) {}

    /** Looks a permission up in the principal, as the services of admin systems do. */
    public static class Permissions {
        public boolean has(String permission) {
            return Objects.requireNonNull(SecurityContextHolder.getContext().getAuthentication())
                                    .getPrincipal()
                            instanceof Account account
                    && account.permissions.contains(permission);
        }
    }

    private static final class Account extends User {
        private static final long serialVersionUID = 1L;

        final HashSet<String> permissions;

        Account(String name, List<String> held) {
            super(name, "", AuthorityUtils.createAuthorityList(held));
            this.permissions = new HashSet<>(held);
        }
    }

    /** Each context enforces one of the two kinds of annotation. */
    public static class Service {
        public Note authority(String owner) {
            return new Note(owner);
        }

        public Note bean(String owner) {
            return new Note(owner);
        }

        public Note parameter(String owner) {
            return new Note(owner);
        }

        public Note result(String owner) {
            return new Note(owner);
        }
    }

    /** For authz. */
    public static class Ours extends Service {
        @Override
        @PreAuthorize(AUTHORITY)
        public Note authority(String owner) {
            return super.authority(owner);
        }

        @Override
        @PreAuthorize(BEAN)
        public Note bean(String owner) {
            return super.bean(owner);
        }

        @Override
        @PreAuthorize(PARAMETER)
        public Note parameter(String owner) {
            return super.parameter(owner);
        }

        @Override
        @PostAuthorize(RESULT)
        public Note result(String owner) {
            return super.result(owner);
        }
    }

    /** For Spring Security. */
    public static class Theirs extends Service {
        @Override
        @org.springframework.security.access.prepost.PreAuthorize(AUTHORITY)
        public Note authority(String owner) {
            return super.authority(owner);
        }

        @Override
        @org.springframework.security.access.prepost.PreAuthorize(BEAN)
        public Note bean(String owner) {
            return super.bean(owner);
        }

        @Override
        @org.springframework.security.access.prepost.PreAuthorize(PARAMETER)
        public Note parameter(String owner) {
            return super.parameter(owner);
        }

        @Override
        @org.springframework.security.access.prepost.PostAuthorize(RESULT)
        public Note result(String owner) {
            return super.result(owner);
        }
    }

    @EnableMethodSecurity
    static class TheirConfiguration {}

    @Setup
    public void setUp() {
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        context.registerBean("perms", Permissions.class);
        context.register(
                !contender.equals("spring-security")
                        ? new Class<?>[] {AuthzAutoConfiguration.class, Ours.class}
                        : new Class<?>[] {TheirConfiguration.class, Theirs.class});
        context.refresh();
        Service service = context.getBean(Service.class);
        method = List.<Function<String, Note>>of(service::authority, service::bean, service::parameter, service::result)
                .get(check);
        signIn("wangwu", List.of("other"));
        try {
            throw new IllegalStateException(contender + " let the wrong caller have " + method.apply("lisi"));
        } catch (AccessDeniedException | org.springframework.security.access.AccessDeniedException expected) {
            signIn(
                    "lisi",
                    Stream.concat(IntStream.range(1, authorities).mapToObj(i -> "a" + i), Stream.of("system:user:list"))
                            .toList());
        }
    }

    private static void signIn(String name, List<String> held) {
        SecurityContextHolder.getContext()
                .setAuthentication(UsernamePasswordAuthenticationToken.authenticated(
                        new Account(name, held), null, AuthorityUtils.createAuthorityList(held)));
    }

    @Benchmark
    public Note call() {
        return method.apply("lisi");
    }
}
