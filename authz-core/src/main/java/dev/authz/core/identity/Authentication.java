package dev.authz.core.identity;

import dev.authz.core.identity.internal.AuthorityNames;
import dev.authz.core.identity.internal.IdentityAccess;
import dev.authz.core.identity.internal.IdentityAccess.Origin;
import dev.authz.core.identity.internal.NamedPrincipal;
import java.security.Principal;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A caller: a name, a principal and the authorities held. Immutable, and never shows credentials. */
public final class Authentication {
    private static final int FEW = 16;
    private static final String ANONYMOUS_NAME = "anonymousUser";
    private static final Authentication ANONYMOUS =
            new Authentication(ANONYMOUS_NAME, ANONYMOUS_NAME, copy(List.of("ROLE_ANONYMOUS")), Level.ANONYMOUS, null);

    static {
        IdentityAccess.install(new IdentityAccess.Origins() {
            @Override
            public @Nullable Origin of(Authentication caller) {
                return caller.origin;
            }

            @Override
            public Authentication with(Authentication caller, @Nullable Origin origin) {
                return new Authentication(caller.name, caller.principal, caller.authorities, caller.level, origin);
            }

            @Override
            public Authentication signedIn(String name, AuthorityNames held, Origin origin) {
                return new Authentication(name, origin.principal(), held, Level.FULL, origin);
            }
        });
    }

    private enum Level {
        ANONYMOUS,
        REMEMBERED,
        FULL
    }

    private final String name;
    private final Object principal;
    private final Set<String> authorities;
    private final Level level;
    private final transient @Nullable Origin origin;

    /** Takes a set that nothing else will change. */
    private Authentication(
            String name, Object principal, Set<String> authorities, Level level, @Nullable Origin origin) {
        this.origin = origin;
        this.name = Objects.requireNonNull(name, "name");
        this.principal = Objects.requireNonNull(principal, "principal");
        this.authorities = authorities;
        this.level = level;
    }

    private static Set<String> copy(Collection<String> authorities) {
        List<String> all = List.copyOf(authorities);
        return all.size() <= FEW ? new LinkedHashSet<>(all) : new AuthorityNames(all);
    }

    /** A fully signed-in caller. Write a role with its prefix, as in {@code ROLE_ADMIN}. */
    public static Authentication of(String name, String... authorities) {
        return of(name, List.of(authorities));
    }

    /** A fully signed-in caller. Write a role with its prefix, as in {@code ROLE_ADMIN}. */
    public static Authentication of(String name, Collection<String> authorities) {
        return new Authentication(name, new NamedPrincipal(name), copy(authorities), Level.FULL, null);
    }

    /** The caller who has not signed in: named {@code anonymousUser}, holding {@code ROLE_ANONYMOUS}. */
    public static Authentication anonymous() {
        return ANONYMOUS;
    }

    /** This caller, with the object that expressions see as {@code principal}. */
    public Authentication withPrincipal(Object principal) {
        return new Authentication(name, principal, authorities, level, origin);
    }

    /** This caller, holding these authorities in place of the present ones. */
    public Authentication withAuthorities(Collection<String> authorities) {
        return new Authentication(name, principal, copy(authorities), level, origin);
    }

    /** This caller, recognised from an earlier visit and so not fully signed in. An anonymous caller stays so. */
    public Authentication remembered() {
        return isAnonymous() ? this : new Authentication(name, principal, authorities, Level.REMEMBERED, origin);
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
