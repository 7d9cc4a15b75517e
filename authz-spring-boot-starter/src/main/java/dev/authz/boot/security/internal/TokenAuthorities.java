package dev.authz.boot.security.internal;

import dev.authz.core.identity.internal.AuthorityNames;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.util.ClassUtils;

/**
 * Reads the names of a token's authorities. They are remembered only where they cannot change: in the list that a standard token
 * made for itself, and of Spring Security's own classes. Any others are read afresh each time.
 */
final class TokenAuthorities {
    private static final int SLOTS = 64;
    private static final ClassValue<Boolean> IS_FIXED = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Authentication.class.isAssignableFrom(type)
                    ? ClassUtils.getMethod(type, "getAuthorities").getDeclaringClass()
                            == AbstractAuthenticationToken.class
                    : type.getName()
                            .matches(
                                    "org\\.springframework\\.security\\..*\\.(FactorGranted|SwitchUserGranted|OAuth2User|OidcUser|Ldap)Authority");
        }
    };

    private static final class Remembered extends WeakReference<Object> {
        final AuthorityNames names;

        Remembered(Object authorities, AuthorityNames names) {
            super(authorities);
            this.names = names;
        }
    }

    // The latest of each thread, or of the few that share its slot. A thread-local would outlive the application in a
    // shared container.
    private final AtomicReferenceArray<@Nullable Remembered> latest = new AtomicReferenceArray<>(SLOTS);

    AuthorityNames of(Authentication token) {
        Collection<? extends GrantedAuthority> authorities = token.getAuthorities();
        int slot = (int) (Thread.currentThread().getId() % SLOTS);
        Remembered known = latest.get(slot);
        if (known != null && authorities != null && known.refersTo(authorities)) {
            return known.names;
        }
        Object[] all = authorities == null ? new Object[0] : authorities.toArray();
        String[] names = new String[all.length];
        int count = 0;
        boolean fixed = authorities != null && IS_FIXED.get(token.getClass());
        for (Object each : all) {
            String name = each instanceof SimpleGrantedAuthority simple
                    ? simple.getAuthority()
                    : ((GrantedAuthority) each).getAuthority();
            fixed = fixed && (each instanceof SimpleGrantedAuthority || IS_FIXED.get(each.getClass()));
            // An authority that is too complex for a name has none.
            if (name != null) {
                names[count++] = name;
            }
        }
        AuthorityNames held = new AuthorityNames(count == all.length ? names : Arrays.copyOf(names, count));
        if (fixed) {
            latest.lazySet(slot, new Remembered(authorities, held));
        }
        return held;
    }
}
