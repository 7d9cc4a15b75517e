package dev.authz.core.identity;

import dev.authz.core.identity.internal.NamedPrincipal;
import java.security.Principal;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A caller: a name, a principal and the authorities held. Immutable, and never carries credentials. */
public final class Authentication {
    private static final String ANONYMOUS_NAME = "anonymousUser";
    private static final Authentication ANONYMOUS =
            new Authentication(ANONYMOUS_NAME, ANONYMOUS_NAME, List.of("ROLE_ANONYMOUS"), Level.ANONYMOUS);

    private enum Level {
        ANONYMOUS,
        REMEMBERED,
        FULL
    }

    private final String name;
    private final Object principal;
    private final Set<String> authorities;
    private final Level level;

    private Authentication(String name, Object principal, Collection<String> authorities, Level level) {
        this.name = Objects.requireNonNull(name, "name");
        this.principal = Objects.requireNonNull(principal, "principal");
        this.authorities = new LinkedHashSet<>(List.copyOf(authorities));
        this.level = level;
    }

    /** A fully signed-in caller. Write a role with its prefix, as in {@code ROLE_ADMIN}. */
    public static Authentication of(String name, String... authorities) {
        return of(name, List.of(authorities));
    }

    /** A fully signed-in caller. Write a role with its prefix, as in {@code ROLE_ADMIN}. */
    public static Authentication of(String name, Collection<String> authorities) {
        return new Authentication(name, new NamedPrincipal(name), authorities, Level.FULL);
    }

    /** The caller who has not signed in: named {@code anonymousUser}, holding {@code ROLE_ANONYMOUS}. */
    public static Authentication anonymous() {
        return ANONYMOUS;
    }

    /** This caller, with the object that expressions see as {@code principal}. */
    public Authentication withPrincipal(Object principal) {
        return new Authentication(name, principal, authorities, level);
    }

    /** This caller, holding these authorities in place of the present ones. */
    public Authentication withAuthorities(Collection<String> authorities) {
        return new Authentication(name, principal, authorities, level);
    }

    /** This caller, recognised from an earlier visit and so not fully signed in. An anonymous caller stays so. */
    public Authentication remembered() {
        return isAnonymous() ? this : new Authentication(name, principal, authorities, Level.REMEMBERED);
    }

    public String getName() {
        return name;
    }

    /** Unless replaced, a {@link Principal} with the properties {@code name} and {@code username}. */
    public Object getPrincipal() {
        return principal;
    }

    /** The authorities held directly, before the role hierarchy applies. */
    public Set<String> getAuthorities() {
        return Collections.unmodifiableSet(authorities);
    }

    /** Whether the authority is held directly. {@link RoleHierarchy#holds} also counts the implied ones. */
    public boolean holdsDirectly(String authority) {
        return authorities.contains(authority);
    }

    public boolean isAnonymous() {
        return level == Level.ANONYMOUS;
    }

    public boolean isAuthenticated() {
        return level != Level.ANONYMOUS;
    }

    public boolean isRememberMe() {
        return level == Level.REMEMBERED;
    }

    public boolean isFullyAuthenticated() {
        return level == Level.FULL;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Authentication that
                && name.equals(that.name)
                && level == that.level
                && authorities.equals(that.authorities)
                && principal.equals(that.principal);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, level, authorities);
    }

    @Override
    public String toString() {
        return name + " " + authorities;
    }
}
