package dev.authz.boot.method;

import static dev.authz.boot.method.Contexts.allows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.intercept.AfterInvocationProvider;
import dev.authz.core.intercept.AuthorizationEvent;
import dev.authz.core.method.PostAuthorize;
import dev.authz.core.method.Secured;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.Order;

class PipelineTest {
    private static final Authentication LISI = Authentication.of("lisi", "ROLE_A");

    private static Set<String> held() {
        return SecurityContextHolder.getAuthentication().orElseThrow().getAuthorities();
    }

    static class Service {
        @Secured({"ROLE_A", "RUN_AS_AUDITOR"})
        <T> T raised(Supplier<T> work) {
            return work.get();
        }

        @Secured({"ROLE_A", "RUN_AS_AUDITOR"})
        @PostAuthorize("hasRole('RUN_AS_AUDITOR')")
        void raisedAndCheckedAfter() {}

        @Secured("ROLE_A")
        String echo(String text) {
            return text;
        }
    }

    @Test
    void runAsAddsItsRoleForThatCallOnly() {
        Contexts.with(Service.class)
                .run(context -> SecurityContextHolder.runAs(LISI, () -> {
                    Service service = context.getBean(Service.class);
                    assertThat(service.raised(PipelineTest::held)).containsExactly("ROLE_A", "ROLE_RUN_AS_AUDITOR");
                    assertThat(held()).containsExactly("ROLE_A");
                    assertThatThrownBy(() -> service.raised(() -> {
                                throw new ArithmeticException();
                            }))
                            .isInstanceOf(ArithmeticException.class);
                    assertThat(held()).containsExactly("ROLE_A");
                }));
    }

    @Test
    void runAsNeitherGrantsTheCallNorPassesItsResult() {
        Contexts.with(Service.class).run(context -> {
            Service service = context.getBean(Service.class);
            assertThat(allows(() -> service.raised(() -> ""), "ROLE_B")).isFalse();
            assertThat(allows(service::raisedAndCheckedAfter, "ROLE_A")).isFalse();
        });
    }

    @Configuration(proxyBeanMethods = false)
    static class Providers {
        @Bean
        @Order(2)
        AfterInvocationProvider second() {
            return (caller, invocation, attributes, result) -> switch (String.valueOf(result)) {
                case "veto 1" -> throw new AccessDeniedException("not this one");
                case "crash 1" -> throw new IllegalStateException("broken");
                default -> result + " 2";
            };
        }

        @Bean
        @Order(1)
        AfterInvocationProvider first() {
            return (caller, invocation, attributes, result) -> result + " 1";
        }
    }

    @Test
    void providersReplaceOrVetoAResultInOrder() {
        Contexts.with(Service.class, Providers.class).run(context -> {
            Service service = context.getBean(Service.class);
            assertThat(SecurityContextHolder.callAs(LISI, () -> service.echo("result")))
                    .isEqualTo("result 1 2");
            assertThat(allows(() -> service.echo("veto"), "ROLE_A")).isFalse();
            assertThat(allows(() -> service.echo("crash"), "ROLE_A")).isFalse();
        });
    }

    static class Events {
        final List<AuthorizationEvent> seen = new ArrayList<>();

        @Autowired
        Service service;

        @EventListener
        void on(AuthorizationEvent event) {
            seen.add(event);
            service.echo("a secured call from a listener publishes nothing");
            throw new IllegalStateException("a faulty listener");
        }
    }

    @ParameterizedTest
    @CsvSource({"false,Failure CredentialsNotFound", "true,Authorized Failure CredentialsNotFound"})
    void eventsCarryTheirDecisionAndAThrowingListenerChangesNothing(boolean publishSuccess, String expected) {
        Contexts.with(Service.class, Events.class)
                .withPropertyValues("authz.publish-authorization-success=" + publishSuccess)
                .run(context -> {
                    Runnable call = () -> context.getBean(Service.class).echo("x");
                    assertThat(allows(call, "ROLE_A")).isTrue();
                    assertThat(allows(call, "ROLE_B")).isFalse();
                    assertThatThrownBy(call::run).isInstanceOf(AccessDeniedException.class);
                    assertThat(context.getBean(Events.class).seen)
                            .allSatisfy(event -> {
                                assertThat(event.decision().isGranted())
                                        .isEqualTo(event instanceof AuthorizationEvent.Authorized);
                                assertThat(event.decision()
                                                .getRequirement()
                                                .orElseThrow()
                                                .getName())
                                        .endsWith("Service.echo");
                            })
                            .extracting(event -> event.getClass().getSimpleName())
                            .containsExactly(expected.split(" "));
                });
    }
}
