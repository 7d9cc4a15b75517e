package dev.authz.boot.security.internal;

import dev.authz.core.identity.internal.AuthorityNames;
import dev.authz.core.identity.internal.IdentityAccess;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authentication.RememberMeAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.authority.SimpleGrantedAuthority;

/** Turns Spring Security's authentications into callers, and back. */
public final class Tokens {
    private final AuthenticationTrustResolver trust;
    private final TokenAuthorities authorities = new TokenAuthorities();

    Tokens(AuthenticationTrustResolver trust) {
        this.trust = trust;
    }

    public AuthenticationTrustResolver trust() {
        return trust;
    }

    dev.authz.core.identity.Authentication callerOf(Authentication token) {
        var anonymous = dev.authz.core.identity.Authentication.anonymous();
        if (!token.isAuthenticated()) {
            return anonymous;
        }
        AuthorityNames held = authorities.of(token);
        Object principal = token.getPrincipal();
        if (trust.isAnonymous(token)) {
            var caller = anonymous.withAuthorities(held);
            return IdentityAccess.withOrigin(principal == null ? caller : caller.withPrincipal(principal), token);
        }
        var caller = IdentityAccess.signedIn(Objects.toString(token.getName(), ""), principal, held, token);
        return trust.isRememberMe(token) ? caller.remembered() : caller;
    }

    /** An authority that is too complex for a name has none. */
    public static List<String> namesOf(Collection<? extends GrantedAuthority> authorities) {
        List<String> names = new ArrayList<>(authorities.size());
        for (GrantedAuthority granted : authorities) {
            String name = granted.getAuthority();
            if (name != null) {
                names.add(name);
            }
        }
        return names;
    }

    /** The token with which the caller signed in, whatever they have been given or lost since. */
    Authentication signInOf(dev.authz.core.identity.Authentication caller) {
        return IdentityAccess.originOf(caller) instanceof Authentication token ? token : tokenOf(caller);
    }

    /** The real token, unless the caller has none or differs from it, as under run-as. Then it is a stand-in that agrees with them. */
    public Authentication tokenOf(dev.authz.core.identity.Authentication caller) {
        Authentication real = (Authentication) IdentityAccess.originOf(caller);
        if (real != null && standsFor(real, caller)) {
            return real;
        }
        List<GrantedAuthority> held = objectsFor(caller.getAuthorities(), real);
        AbstractAuthenticationToken standIn = caller.isAnonymous()
                ? new AnonymousAuthenticationToken(
                        "authz",
                        caller.getPrincipal(),
                        held.isEmpty() ? AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS") : held)
                : caller.isRememberMe()
                        ? new RememberMeAuthenticationToken("authz", caller.getPrincipal(), held)
                        : new StandIn(caller.getName(), caller.getPrincipal(), held);
        standIn.setDetails(real == null ? null : real.getDetails());
        return standIn;
    }

    /** A token may make its principal anew for each asker. */
    private boolean standsFor(Authentication token, dev.authz.core.identity.Authentication caller) {
        var now = callerOf(token);
        boolean anew = IdentityAccess.hasOriginsPrincipal(caller)
                && token.getPrincipal() != null
                && !now.getPrincipal().equals(token.getPrincipal());
        return caller.equals(anew ? now.withPrincipal(caller.getPrincipal()) : now);
    }

    @Nullable
    Collection<?> authoritiesAs(
            Class<?> type, Collection<?> names, Supplier<dev.authz.core.identity.Authentication> caller) {
        if (type != GrantedAuthority.class) {
            return null;
        }
        boolean callers = names instanceof Set<?> set
                && set.stream().allMatch(String.class::isInstance)
                && set.equals(caller.get().getAuthorities());
        return callers
                ? new ArrayList<>(tokenOf(caller.get()).getAuthorities())
                : names.stream()
                        .map(name -> name instanceof String text ? new SimpleGrantedAuthority(text) : name)
                        .toList();
    }

    /** A bean may go by the class of an authority, so those of the real token stay themselves. */
    private static List<GrantedAuthority> objectsFor(Set<String> names, @Nullable Authentication real) {
        List<GrantedAuthority> held = new ArrayList<>();
        if (real != null && real.getAuthorities() != null) {
            real.getAuthorities().stream()
                    .filter(each -> each.getAuthority() != null && names.contains(each.getAuthority()))
                    .forEach(held::add);
        }
        Set<String> kept = Set.copyOf(namesOf(held));
        names.stream()
                .filter(name -> !kept.contains(name))
                .map(SimpleGrantedAuthority::new)
                .forEach(held::add);
        return held;
    }

    /** Its name need not be the one that the principal would give. */
    private static final class StandIn extends UsernamePasswordAuthenticationToken {
        private static final long serialVersionUID = 1L;
        private final String name;

        StandIn(String name, Object principal, List<GrantedAuthority> held) {
            super(principal, null, held);
            this.name = name;
        }

        @Override
        public String getName() {
            return name;
        }
    }
}
