package dev.authz.boot.unpublished;

import dev.authz.boot.AuthzAutoConfiguration;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.method.PreAuthorize;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.publisher.Sinks;

/**
 * Small applications for a {@link ChangedLibrary} to start. Their beans are top-level classes, since a nested class names its outer
 * one, and this one reads the caller.
 */
final class Applications {
    private Applications() {}

    static String client() {
        return subscribersOf(Client.class);
    }

    static String clientWithPropagation() {
        return subscribersOf(Client.class, "spring.reactor.context-propagation=auto");
    }

    static String securedMethod() {
        return subscribersOf(WithSecuredMethod.class);
    }

    static String behindAnotherLibrarysHook() {
        Hooks.onEachOperator("tracing", Operators.lift((operator, subscriber) -> subscriber));
        return securedMethod();
    }

    static String withOperatorDebugging() {
        Hooks.onOperatorDebug();
        return securedMethod();
    }

    static String readsThroughAHelper() {
        return subscribersOf(WithHelper.class);
    }

    static String readsInALambdaBean() {
        return subscribersOf(WithLambda.class);
    }

    static String readsInAClassThatNoBeanNames() {
        return subscribersOf(WithPackage.class);
    }

    static String readsInAScannedEntity() {
        return subscribersOf(WithEntities.class);
    }

    static String besideAFilterChain() {
        return subscribersOf(WithChain.class);
    }

    static String readsSpringSecuritysContext() {
        return subscribersOf(WithSpringSecurity.class);
    }

    static String asksARequestForARole() {
        return subscribersOf(WithRoleQuestion.class);
    }

    static String withFactory() {
        return subscribersOf(WithFactory.class);
    }

    static String withExecutor() {
        return subscribersOf(ThreadPoolTaskExecutor.class);
    }

    /** Whom two subscribers of a cache that a bean made at start-up run as, or that Reactor has no hooks. */
    private static String subscribersOf(Class<?> bean, String... properties) {
        try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
            TestPropertyValues.of(properties).applyTo(context);
            context.register(SharedCache.class, bean, AuthzAutoConfiguration.class);
            context.refresh();
            Mono<Integer> plain = Mono.just(1).cache();
            if (!Hooks.isAutomaticContextPropagationEnabled()
                    && plain.getClass().getSimpleName().endsWith("CacheTime")) {
                return "no hooks";
            }
            SharedCache shared = context.getBean(SharedCache.class);
            List<String> seen = new ArrayList<>();
            for (String name : List.of("alice", "bob")) {
                SecurityContextHolder.runAs(
                        Authentication.of(name),
                        () -> shared.cached.map(value -> Helper.who()).subscribe(seen::add));
            }
            SecurityContextHolder.runAs(
                    Authentication.of("carol"),
                    () -> shared.source.tryEmitValue(1).orThrow());
            return seen.stream().sorted().toList().toString();
        }
    }
}

class SharedCache {
    final Sinks.One<Integer> source = Sinks.one();
    final Mono<Integer> cached = source.asMono().cache();
}

class Client {
    Mono<String> fetch() {
        return Mono.just(new org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder().encode("a"));
    }
}

class WithSecuredMethod {
    @PreAuthorize("authenticated")
    void read() {}
}

final class Helper {
    private Helper() {}

    static String who() {
        return SecurityContextHolder.getAuthentication()
                .map(Authentication::getName)
                .orElse("nobody");
    }
}

class WithHelper {
    Mono<String> greet() {
        return Mono.fromCallable(Helper::who);
    }
}

class WithLambda {
    @Bean
    Supplier<String> greeting() {
        return () -> "Hello, " + Helper.who();
    }
}

@AutoConfigurationPackage(basePackages = "dev.authz.boot.unpublished.audited")
class WithPackage {}

@EntityScan("dev.authz.boot.unpublished.audited")
class WithEntities {}

class WithChain {
    @Bean
    Object springSecurityFilterChain() {
        return new Object();
    }
}

class WithSpringSecurity {
    Object context() {
        return org.springframework.security.core.context.SecurityContextHolder.getContext();
    }
}

class WithRoleQuestion {
    Mono<Boolean> isAdmin(HttpServletRequest request) {
        return Mono.fromCallable(() -> request.isUserInRole("ADMIN"));
    }
}

class WithFactory {
    @Bean
    DefaultAuthorizationManagerFactory<Object> factory() {
        return new DefaultAuthorizationManagerFactory<>();
    }
}
