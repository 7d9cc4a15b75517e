package dev.authz.boot.login.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.crypto.password.PasswordEncoder;

class PasswordWorkTest {
    private static final String CHEAP = hash("04");
    private static final String USUAL = hash("10");
    private static final String DEAR = hash("12");

    private final List<String> checked = new ArrayList<>();

    private final Passwords passwords = new Passwords(new PasswordEncoder() {
        @Override
        public String encode(CharSequence raw) {
            return USUAL;
        }

        @Override
        public boolean matches(CharSequence raw, String stored) {
            if (!stored.startsWith("{")) {
                throw new IllegalArgumentException("no prefix");
            }
            if (stored.length() != USUAL.length()) {
                return false;
            }
            checked.add(stored);
            return raw.toString().equals("right");
        }
    });

    private static String hash(String cost) {
        return "{bcrypt}$2a$" + cost + "$" + "a".repeat(53);
    }

    private List<String> workToRefuse(String password, String stored) {
        checked.clear();
        assertThat(passwords.matches(password, stored)).isFalse();
        return List.copyOf(checked);
    }

    @Test
    void anUnknownUserCostsWhatAWrongPasswordCosts() {
        passwords.expect(DEAR);

        assertThat(workToRefuse("wrong", DEAR)).containsExactly(DEAR);
        assertThat(workToRefuse("wrong", null)).containsExactly(DEAR);
    }

    @Test
    void anUnknownUserFailsEvenWithThePasswordOfTheDecoy() {
        passwords.expect(DEAR);

        assertThat(workToRefuse("right", null)).containsExactly(DEAR);
    }

    @Test
    void aCheaplyHashedUserFailsNoFasterThanAnUnknownOne() {
        passwords.expect(CHEAP);
        passwords.expect(DEAR);

        assertThat(workToRefuse("wrong", CHEAP)).contains(DEAR);
    }

    @ParameterizedTest
    @ValueSource(strings = {"!locked", "", "{bcrypt}cut-short"})
    void aUserWhoseHashCannotBeReadFailsNoFasterThanAnUnknownOne(String stored) {
        passwords.expectUnseenUsers();

        assertThat(workToRefuse("wrong", stored)).containsExactly(USUAL);
    }

    @Test
    void theCostOfALookUpsHashesIsLearntBeforeAnybodySignsIn() {
        passwords.expectUnseenUsers();

        assertThat(workToRefuse("wrong", DEAR)).containsExactly(DEAR);
        assertThat(workToRefuse("wrong", null)).containsExactly(DEAR);
    }
}
