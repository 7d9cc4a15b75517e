package dev.authz.boot.bridge.internal;

import dev.authz.boot.route.internal.Route;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.expression.PermissionEvaluator;
import dev.authz.core.expression.internal.Truth;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.identity.internal.CoreBridge;
import dev.authz.core.intercept.AccessDeniedException;
import dev.authz.core.vote.Invocation;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that authz asks of Spring Security. Every application has one such bean. Without Spring Security it is {@link #NONE},
 * whose methods are the defaults here and do nothing.
 */
public interface Bridge extends CoreBridge {
    Bridge NONE = new Bridge() {};

    /** The bean that holds the filter chains. Conditions look for this name, since they run before the bridge exists. */
    String FILTER_BEAN = "springSecurityFilterChain";

    // The caller

    /** Whether a filter chain of Spring Security's signs callers in. */
    default boolean hasFilterChain() {
        return false;
    }

    default boolean isToken(Object principal) {
        return false;
    }

    /** False for no token, and for the token of an anonymous caller. */
    default boolean isSignedIn(@Nullable Object token) {
        return false;
    }

    /** Returns a test, for use on any thread, of whether this thread's present context has since lost its token. */
    default BooleanSupplier watchContext() {
        return () -> true;
    }

    // The beans that the engine borrows

    /** The roles of the settings, with Spring Security's hierarchy and prefix where the settings give none. */
    default RoleHierarchy hierarchy(Settings settings) {
        return settings.hierarchy();
    }

    default @Nullable PermissionEvaluator permissions() {
        return null;
    }

    /** Says in words which required factors a caller's sign-in lacks, if any. Null where no factors can be required. */
    default @Nullable Function<Invocation, @Nullable String> missingFactors() {
        return null;
    }

    // Denials

    /** The exception that makes a filter chain answer the denial. */
    default RuntimeException handOver(AccessDeniedException denial) {
        return denial;
    }

    /** The denial as Spring Security's exception, for the application's exception handlers. */
    default RuntimeException translate(AccessDeniedException denial) {
        return denial;
    }

    /** The types by which an exception handler names Spring Security's denials. */
    default List<Class<?>> denialTypes() {
        return List.of();
    }

    // Spring Security's own checks

    /**
     * What Spring Security's URL rules say to the requests of one route.
     *
     * @param signsIn whether a chain surely takes those requests, without which every caller is anonymous
     * @param description the matchers and managers that may decide, in words that are the same at each start
     */
    record Forecast(
            Function<Authentication, Truth> answer,
            boolean signsIn,
            Set<String> authorities,
            Supplier<String> description) {}

    default Forecast forecast(Route route) {
        return new Forecast(caller -> Truth.TRUE, true, Set.of(), () -> "");
    }

    default Truth foresee(String method, String path, Authentication caller) {
        return Route.of(path, List.of(method), "a path")
                .map(route -> forecast(route).answer().apply(caller))
                .orElse(Truth.UNKNOWN);
    }

    /** The unusual authorities that some chain gives to anonymous callers. */
    default Set<String> anonymousAuthorities() {
        return Set.of();
    }

    /** Whether Spring Security's annotations mean what they would to authz, with the same roles and functions. */
    default boolean readsAnnotationsAlike() {
        return true;
    }

    /** Whether this advice is a check of Spring Security's that no annotation stands for. */
    default boolean isCheck(Object advice) {
        return false;
    }

    /** Empty without Spring Security's web module. */
    default Optional<ImportedRules> importedRules() {
        return Optional.empty();
    }
}
