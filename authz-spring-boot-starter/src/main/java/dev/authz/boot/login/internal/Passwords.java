package dev.authz.boot.login.internal;

import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.analysis.internal.Faults;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.factory.PasswordEncoderFactories;
import org.springframework.security.crypto.password.PasswordEncoder;

/** Checks passwords so that every failure costs about as much as a check of the costliest stored one. */
final class Passwords {
    private static final Log log = LogFactory.getLog(Passwords.class);
    private static final Pattern ID = Pattern.compile("\\{([\\w@.-]+)\\}");
    private static final Pattern BCRYPT =
            Pattern.compile("(?:\\{bcrypt\\})?\\$2[aby]?\\$([0-9]{2})\\$[./0-9A-Za-z]{53}");
    private static final String PLAIN = "{noop}";
    private static final int USUAL_COST = 10;

    private final PasswordEncoder encoder;
    private final boolean ownEncoder;
    private final AtomicReference<String> decoy = new AtomicReference<>(PLAIN + UUID.randomUUID());

    Passwords(@Nullable PasswordEncoder ownEncoder) {
        this.encoder = ownEncoder != null ? ownEncoder : PasswordEncoderFactories.createDelegatingPasswordEncoder();
        this.ownEncoder = ownEncoder != null;
    }

    /** The stored form of a configured password: a bare one is plain text, unless the application's encoder reads it. */
    String stored(String configured) {
        return ownEncoder || ID.matcher(configured).lookingAt() ? configured : PLAIN + configured;
    }

    void check(Settings.Account account, Faults faults) {
        String password = account.password().text();
        String place = account.password().place();
        String subject = "the password of " + account.name().text();
        Matcher id = ID.matcher(password);
        String fault = null;
        if (ownEncoder) {
            if (password.startsWith(PLAIN) && verify(password.substring(PLAIN.length()), password) != Check.RIGHT) {
                fault =
                        "The application's PasswordEncoder bean cannot read {noop}, so this user could never sign in. Write what that encoder makes of the password, or remove the bean.";
            }
        } else if (!id.lookingAt()) {
            log.warn(place + ": " + subject + " has no {bcrypt} or {noop} before it, and so counts as plain text."
                    + (BCRYPT.matcher(password).matches() ? " It looks like a hash: put {bcrypt} before it." : ""));
        } else if (password.equals(PLAIN)) {
            fault = "The password is empty. Write it after {noop}.";
        } else if (id.group(1).equals("bcrypt")) {
            if (!BCRYPT.matcher(password).matches()) {
                fault =
                        "What follows {bcrypt} is not a bcrypt hash, which has 60 characters and starts with $2. For plain text, write {noop}.";
            }
        } else if (!isReadable(password)) {
            fault = "It cannot be read as {" + id.group(1) + "}. Write {bcrypt} and a hash, or {noop} and plain text.";
        }
        if (fault != null) {
            faults.add(place, subject, fault);
        }
    }

    private boolean isReadable(String stored) {
        try {
            encoder.matches("probe", stored);
            return true;
        } catch (RuntimeException | LinkageError e) {
            return false;
        }
    }

    /** A look-up's hashes are seen only as users sign in, so until then assume the encoder's own cost. */
    void expectUnseenUsers() {
        decoy.set(Objects.requireNonNull(encoder.encode(UUID.randomUUID().toString())));
    }

    void expect(String stored) {
        // Read first, since every sign-in comes here and a write would make the threads contend.
        if (cost(stored) > cost(Objects.requireNonNull(decoy.get()))) {
            decoy.accumulateAndGet(stored, (costliest, seen) -> cost(seen) > cost(costliest) ? seen : costliest);
        }
    }

    /** Whether the password is right, where a null stored form stands for an unknown user. */
    boolean matches(String password, @Nullable String stored) {
        Check check = stored == null ? Check.NOT_MADE : verify(password, stored);
        if (stored != null && (check == Check.RIGHT || BCRYPT.matcher(stored).matches())) {
            expect(stored);
        }
        if (check == Check.RIGHT) {
            return true;
        }
        String costliest = Objects.requireNonNull(decoy.get());
        if (stored == null || check == Check.NOT_MADE || cost(stored) < cost(costliest)) {
            verify(password, costliest);
        }
        return false;
    }

    private enum Check {
        RIGHT,
        WRONG,
        NOT_MADE
    }

    private Check verify(String password, String stored) {
        try {
            if (encoder.matches(password, stored)) {
                return Check.RIGHT;
            }
            // Encoders turn down an empty or malformed hash without doing the work.
            boolean malformed = stored.isEmpty()
                    || (stored.startsWith("{bcrypt}") && !BCRYPT.matcher(stored).matches());
            return malformed ? Check.NOT_MADE : Check.WRONG;
        } catch (IllegalArgumentException e) {
            log.warn(
                    "A password could not be checked, so the sign-in fails. A stored one needs a prefix such as {bcrypt}, or a PasswordEncoder bean that reads it.");
            return Check.NOT_MADE;
        }
    }

    /** Roughly the logarithm of the work, as bcrypt counts it. */
    private static int cost(String stored) {
        if (stored.startsWith(PLAIN)) {
            return 0;
        }
        Matcher bcrypt = BCRYPT.matcher(stored);
        return bcrypt.matches() ? Integer.parseInt(bcrypt.group(1)) : USUAL_COST;
    }
}
