package dev.authz.boot.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.boot.policy.internal.MethodRequirements;
import dev.authz.core.analysis.Finding;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.method.PostAuthorize;
import dev.authz.core.method.PreAuthorize;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.http.ResponseEntity;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.request.async.DeferredResult;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@SuppressWarnings("FutureReturnValueIgnored")
class LateResultsTest {
    private static final String NOT_SECRET = "returnObject != 'secret' or hasRole('A')";

    public record Note(String owner, String state) {}

    public static class Labels {
        @PostAuthorize(NOT_SECRET)
        public CompletableFuture<String> future(CompletableFuture<String> source) {
            return source;
        }

        @PostAuthorize(NOT_SECRET)
        public CompletionStage<String> stage(CompletableFuture<String> source) {
            return source.minimalCompletionStage();
        }

        @PostAuthorize(NOT_SECRET)
        public Future<String> task(CompletableFuture<String> source) {
            FutureTask<String> task = new FutureTask<>(source::join);
            CompletableFuture<Void> unused = source.thenRun(task);
            return task;
        }

        @PostAuthorize(NOT_SECRET)
        public Mono<String> mono(CompletableFuture<String> source) {
            return Mono.fromFuture(source);
        }

        @PostAuthorize(NOT_SECRET)
        public Object undeclared(CompletableFuture<String> source) {
            return source;
        }

        @PostAuthorize(NOT_SECRET)
        public CompletableFuture<Mono<String>> nested(CompletableFuture<String> source) {
            return source.thenApply(Mono::just);
        }

        @PostAuthorize("returnObject.owner == authentication.name and returnObject.state != 'draft'")
        public Mono<Note> note(Mono<Note> source) {
            return source;
        }

        @PostAuthorize("returnObject.join().owner == authentication.name")
        public CompletableFuture<Note> joined(String owner) {
            return CompletableFuture.completedFuture(new Note(owner, ""));
        }

        @PostAuthorize("returnObject.block().owner == authentication.name")
        public Mono<Note> blocked(String owner) {
            return Mono.just(new Note(owner, ""));
        }

        @PostAuthorize("@guard.owns(returnObject, authentication.name)")
        public CompletableFuture<Note> handed(String owner) {
            return CompletableFuture.completedFuture(new Note(owner, ""));
        }

        @PostAuthorize(
                "returnObject.isEmpty() or (returnObject.get() != null and returnObject.get().owner == authentication.name)")
        public CompletableFuture<Optional<Note>> maybe(String owner) {
            return CompletableFuture.completedFuture(Optional.of(new Note(owner, "")));
        }

        @PostAuthorize("returnObject.get().get().owner == authentication.name")
        public CompletableFuture<Optional<Note>> gotTwice(String owner) {
            return CompletableFuture.completedFuture(Optional.of(new Note(owner, "")));
        }

        @PostAuthorize("returnObject.body != null")
        public ResponseEntity<Mono<Note>> entity() {
            return ResponseEntity.ok(Mono.empty());
        }

        @PostAuthorize(NOT_SECRET)
        public Object hiddenStream() {
            return Stream.of("secret");
        }
    }

    public static class Guard {
        public boolean owns(CompletableFuture<Note> note, String name) {
            return note.join().owner().equals(name);
        }
    }

    private final ApplicationContextRunner labels = Contexts.with(Labels.class).withBean("guard", Guard.class);

    @SuppressWarnings("unchecked")
    private static Object await(Object late) throws Exception {
        return late instanceof Mono<?> mono
                ? await(mono.toFuture())
                : late instanceof CompletionStage<?> stage
                        ? await(stage.toCompletableFuture().get())
                        : late instanceof Future<?> future ? future.get() : late;
    }

    @ParameterizedTest
    @ValueSource(strings = {"future", "stage", "task", "mono", "undeclared", "nested"})
    void theValueIsJudgedForWhoeverCalledWhoeverCompletesIt(String name) {
        labels.run(context -> {
            Method method = Labels.class.getMethod(name, CompletableFuture.class);
            for (String row : List.of("B open open", "A secret secret", "B secret denied")) {
                String[] cells = row.split(" ", -1);
                CompletableFuture<String> source = new CompletableFuture<>();
                Object late = SecurityContextHolder.callAs(
                        Authentication.of("lisi", "ROLE_" + cells[0]),
                        () -> ReflectionUtils.invokeMethod(method, context.getBean(Labels.class), source));
                SecurityContextHolder.runAs(
                        Authentication.of("other", cells[0].equals("A") ? "ROLE_B" : "ROLE_A"),
                        () -> source.complete(cells[1]));
                if (cells[2].equals("denied")) {
                    assertThatThrownBy(() -> await(late)).hasCauseInstanceOf(AccessDeniedException.class);
                } else {
                    assertThat(await(late)).isEqualTo(cells[2]);
                }
            }
        });
    }

    @Test
    void anEmptyMonoIsJudgedAsNullAndANameThatBothHaveIsTheValues() {
        labels.run(context -> {
            Labels bean = context.getBean(Labels.class);
            assertThat(Stream.of(
                                    Mono.just(new Note("lisi", "final")),
                                    Mono.just(new Note("lisi", "draft")),
                                    Mono.<Note>empty())
                            .map(source ->
                                    Contexts.allows(() -> bean.note(source).block())))
                    .containsExactly(true, false, false);
        });
    }

    @Test
    void anExpressionForTheWrapperStillDeniesAtOnce() {
        labels.run(context -> {
            Labels bean = context.getBean(Labels.class);
            for (Function<String, Object> call :
                    List.<Function<String, Object>>of(bean::joined, bean::blocked, bean::handed, bean::gotTwice)) {
                assertThat(Stream.of("lisi", "wangwu")
                                .map(owner -> Contexts.allows(
                                        () -> assertThat(call.apply(owner)).isNotNull())))
                        .containsExactly(true, false);
            }
        });
    }

    @Test
    void cancellingReachesTheSource() {
        labels.run(context -> {
            CompletableFuture<String> source = new CompletableFuture<>();
            Contexts.allows(() -> context.getBean(Labels.class).future(source).cancel(true));
            assertThat(source).isCancelled();
        });
    }

    @Test
    void aStreamThatShowsOnlyAtRunTimeIsDenied() {
        labels.run(context -> assertThat(Contexts.allows(context.getBean(Labels.class)::hiddenStream))
                .isFalse());
    }

    static class Pieces {
        @PostAuthorize(NOT_SECRET)
        Flux<String> flux() {
            return Flux.just("secret");
        }

        @PostAuthorize(NOT_SECRET)
        Stream<String> stream() {
            return Stream.of("secret");
        }

        @PostAuthorize(NOT_SECRET)
        DeferredResult<String> deferred() {
            return new DeferredResult<>();
        }

        @PostAuthorize(NOT_SECRET)
        Mono<Stream<String>> inner() {
            return Mono.empty();
        }

        @PostAuthorize("returnObject.blockFirst() == 'open'")
        Flux<String> forTheWrapper() {
            return Flux.just("open");
        }

        @PostAuthorize("hasRole('A')")
        Flux<String> unread() {
            return Flux.empty();
        }
    }

    @Test
    void whatCannotBeJudgedStopsStartUp() {
        assertThat(Contexts.refusal(Contexts.with(Pieces.class)))
                .contains("4 problems", "flux()", "stream()", "deferred()", "inner()", "cannot be judged");
    }

    @Test
    void withLintWarnItStartsAndDenies() {
        Contexts.with(Pieces.class).withPropertyValues("authz.lint=warn").run(context -> {
            Pieces bean = context.getBean(Pieces.class);
            assertThat(Contexts.allows(bean::flux)).isFalse();
            assertThat(Contexts.allows(bean::forTheWrapper)).isTrue();
            assertThat(context.getBean(MethodRequirements.class).findings())
                    .filteredOn(finding -> finding.severity() == Finding.Severity.WARNING)
                    .singleElement()
                    .asString()
                    .contains("forTheWrapper", "the Flux itself");
        });
    }

    enum Shelf {
        OPEN,
        SECRET
    }

    static class NeverEqual {
        @PreAuthorize("#shelf != 'SECERT'")
        void typo(Shelf shelf) {}

        @PreAuthorize("!(#note == authentication.name)")
        void whole(Note note) {}

        @PostAuthorize("returnObject != 'draft'")
        CompletableFuture<List<String>> list() {
            return null;
        }

        @PreAuthorize("#shelf != 'SECRET' and #id != '1' and #any != 'x'")
        void sound(Shelf shelf, long id, Object any) {}

        @PreAuthorize("#note == 'x' or hasRole('A')")
        void onlyKeepsOut(Note note) {}
    }

    @Test
    void sidesThatCanNeverBeEqualStopStartUpUnderANegation() {
        assertThat(Contexts.refusal(Contexts.with(NeverEqual.class)))
                .contains("3 problems", "typo(", "whole(", "list(", "can never equal");
    }

    @Test
    void getIsAnOptionalsWhereWhatFollowsSaysSo() {
        labels.run(context -> assertThat(Stream.of("lisi", "wangwu")
                        .map(owner -> SecurityContextHolder.callAs(
                                Authentication.of("lisi"),
                                () -> !context.getBean(Labels.class)
                                        .maybe(owner)
                                        .isCompletedExceptionally())))
                .containsExactly(true, false));
    }

    @Test
    void aWrapperInsideAnEntityIsNamed() {
        labels.run(context -> assertThat(
                        context.getBean(MethodRequirements.class).findings().toString())
                .contains("entity()", "returnObject.body is the Mono itself"));
    }
}
