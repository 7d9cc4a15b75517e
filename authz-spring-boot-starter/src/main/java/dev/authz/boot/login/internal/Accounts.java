package dev.authz.boot.login.internal;

import dev.authz.boot.internal.settings.Settings;
import dev.authz.boot.login.User;
import dev.authz.boot.login.UserLookup;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.RoleHierarchy;
import dev.authz.core.intercept.AuthenticationManager;
import dev.authz.core.internal.Faults;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.password.PasswordEncoder;

/** Checks names and passwords against the configured users or the application's look-up. */
final class Accounts implements AuthenticationManager {
    private static final Log log = LogFactory.getLog(Accounts.class);

    private final List<Settings.Account> configured;
    private final boolean replaced;
    private final UserLookup lookup;
    private final Passwords passwords;

    Accounts(
            List<Settings.Account> configured,
            RoleHierarchy hierarchy,
            @Nullable UserLookup ownLookup,
            @Nullable PasswordEncoder ownEncoder) {
        this.configured = configured;
        this.replaced = ownLookup != null;
        this.passwords = new Passwords(ownEncoder);
        if (ownLookup != null) {
            this.lookup = ownLookup;
            passwords.expectUnseenUsers();
        } else {
            Map<String, User> users = new HashMap<>();
            for (Settings.Account account : configured) {
                String stored = passwords.stored(account.password().text());
                passwords.expect(stored);

                users.put(account.name().text(), new User(account.name().text(), stored, account.held(hierarchy)));
            }
            this.lookup = name -> Optional.ofNullable(users.get(name));
        }
    }

    void check(Faults faults) {
        if (!replaced) {
            configured.forEach(account -> passwords.check(account, faults));
        } else if (!configured.isEmpty()) {
            log.warn("A UserLookup bean replaces authz.users ("
                    + configured.get(0).name().place() + "), which are ignored.");
        }
    }

    Optional<Authentication> authenticate(String name, String password) {
        // Databases refuse a NUL, and the resulting error would tell this name apart from other unknown ones.
        Optional<User> user = name.chars().anyMatch(Character::isISOControl) ? Optional.empty() : lookup.find(name);
        return passwords.matches(password, user.map(User::password).orElse(null))
                ? user.map(Accounts::callerOf)
                : Optional.empty();
    }

    @Override
    public Optional<Authentication> reauthenticate(Authentication caller) {
        return lookup.find(caller.getName()).map(Accounts::callerOf);
    }

    private static Authentication callerOf(User user) {
        return Authentication.of(user.name(), user.authorities());
    }
}
