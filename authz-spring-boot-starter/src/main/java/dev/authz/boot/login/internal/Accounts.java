package dev.authz.boot.login.internal;

import dev.authz.boot.login.User;
import dev.authz.boot.login.UserLookup;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.intercept.AuthenticationManager;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.password.PasswordEncoder;

/** Checks names and passwords against the configured users or the application's look-up. */
final class Accounts implements AuthenticationManager {
    private static final Log log = LogFactory.getLog(Accounts.class);

    private record Entry(String password, Authentication caller) {
        static Entry of(User user) {
            return new Entry(user.password(), Authentication.of(user.name(), user.authorities()));
        }
    }

    private final List<Settings.Account> configured;
    private final boolean hasOwnLookup;
    private final Function<String, @Nullable Entry> lookup;
    private final Passwords passwords;

    Accounts(
            List<Settings.Account> configured,
            RoleHierarchy hierarchy,
            @Nullable UserLookup ownLookup,
            @Nullable PasswordEncoder ownEncoder) {
        this.configured = configured;
        this.hasOwnLookup = ownLookup != null;
        this.passwords = new Passwords(ownEncoder);
        if (ownLookup != null) {
            this.lookup = name -> ownLookup.find(name).map(Entry::of).orElse(null);
            passwords.expectUnseenUsers();
        } else {
            Map<String, Entry> users = new HashMap<>();
            for (Settings.Account account : configured) {
                String stored = passwords.stored(account.password().text());
                passwords.expect(stored);
                String name = account.name().text();
                users.put(name, new Entry(stored, Authentication.of(name, account.held(hierarchy))));
            }
            this.lookup = users::get;
        }
    }

    void check(Faults faults) {
        if (!hasOwnLookup) {
            configured.forEach(account -> passwords.check(account, faults));
        } else if (!configured.isEmpty()) {
            log.warn("A UserLookup bean replaces authz.users ("
                    + configured.get(0).name().place() + "), which are ignored.");
        }
    }

    Optional<Authentication> authenticate(String name, String password) {
        // Databases refuse a NUL, and the resulting error would tell this name apart from other unknown ones.
        Entry entry = hasControlCharacter(name) ? null : lookup.apply(name);
        boolean right = passwords.matches(password, entry == null ? null : entry.password());
        return right && entry != null ? Optional.of(entry.caller()) : Optional.empty();
    }

    private static boolean hasControlCharacter(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (Character.isISOControl(name.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Optional<Authentication> reauthenticate(Authentication caller) {
        return Optional.ofNullable(lookup.apply(caller.getName())).map(Entry::caller);
    }
}
