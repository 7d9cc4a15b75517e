package dev.authz.core.method.internal;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Annotations of which only the nearest applies to a method. Different families must all pass. */
public enum AnnotationFamily {
    PRE("dev.authz.core.method.PreAuthorize", "org.springframework.security.access.prepost.PreAuthorize"),
    SECURED("dev.authz.core.method.Secured", "org.springframework.security.access.annotation.Secured"),
    JSR_250(
            "jakarta.annotation.security.RolesAllowed",
            "jakarta.annotation.security.PermitAll",
            "jakarta.annotation.security.DenyAll",
            "javax.annotation.security.RolesAllowed",
            "javax.annotation.security.PermitAll",
            "javax.annotation.security.DenyAll"),
    POST("dev.authz.core.method.PostAuthorize", "org.springframework.security.access.prepost.PostAuthorize"),
    /** It answers only the denials of Spring Security's own method security. */
    DENIAL_HANDLER("org.springframework.security.authorization.method.HandleAuthorizationDenied"),
    /** Spring Security's annotations that authz cannot honour. */
    UNSUPPORTED(
            "org.springframework.security.access.prepost.PreFilter",
            "org.springframework.security.access.prepost.PostFilter",
            "org.springframework.security.authorization.method.AuthorizeReturnObject");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> types;

    AnnotationFamily(String... types) {
        this.types = List.of(types);
    }

    static @Nullable AnnotationFamily of(String annotationType) {
        return Arrays.stream(values())
                .filter(family -> family.types.contains(annotationType))
                .findFirst()
                .orElse(null);
    }
}
