package dev.authz.core.method.internal;

import dev.authz.core.text.internal.Supertypes;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/** How a method's value reaches its caller. */
public enum ResultKind {
    /** It is the result itself. */
    PLAIN(""),
    STAGE("java.util.concurrent.CompletionStage"),
    FUTURE("java.util.concurrent.Future"),
    CALLABLE("java.util.concurrent.Callable"),
    MONO("reactor.core.publisher.Mono"),
    /** In pieces, or in a wrapper that authz cannot stand in for. */
    OUT_OF_SIGHT("");

    private static final Pattern UNSEEN = Pattern.compile(
            "org\\.reactivestreams\\.Publisher|java\\.util\\.(concurrent\\.Flow\\$Publisher|stream\\.BaseStream)"
                    + "|kotlinx\\.coroutines\\.(Deferred|flow\\.Flow)|kotlin\\.sequences\\.Sequence|io\\.smallrye\\.mutiny\\.Uni|io\\.reactivex\\..*Source"
                    + "|org\\.springframework\\.web\\..*\\.(DeferredResult|WebAsyncTask|ResponseBodyEmitter|StreamingResponseBody)");

    private static final ClassValue<ResultKind> KINDS = new ClassValue<>() {
        @Override
        protected ResultKind computeValue(Class<?> type) {
            Set<String> names = Supertypes.namesOf(type);
            // Reactor's simplest publishers are Callables too.
            if (names.stream().anyMatch(UNSEEN.asMatchPredicate())) {
                return names.contains(MONO.type) ? MONO : OUT_OF_SIGHT;
            }
            return Arrays.stream(values())
                    .filter(kind -> names.contains(kind.type))
                    .findFirst()
                    .orElse(PLAIN);
        }
    };

    private final String type;

    ResultKind(String type) {
        this.type = type;
    }

    public static ResultKind of(Class<?> type) {
        return KINDS.get(type);
    }

    /** Whether a method of this return type can return the wrapper that authz puts in the place of this kind. */
    boolean canStandInFor(Class<?> declared) {
        return this != OUT_OF_SIGHT
                && (declared.getName().equals(type)
                        || declared == Object.class
                        || (this == STAGE && declared.isAssignableFrom(CompletableFuture.class)));
    }
}
