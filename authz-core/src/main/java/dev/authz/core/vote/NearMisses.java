package dev.authz.core.vote;

import dev.authz.core.identity.Authentication;
import java.util.ArrayList;
import java.util.List;

/** Spots an authority that a caller holds in all but spelling. */
final class NearMisses {
    private NearMisses() {}

    static List<String> between(Authentication caller, String wanted, String rolePrefix) {
        List<String> misses = new ArrayList<>();
        if (caller.holdsDirectly(wanted)) {
            return misses;
        }
        for (String held : caller.getAuthorities()) {
            if (held.strip().equalsIgnoreCase(wanted)) {
                misses.add(
                        "holds \"" + held + "\" where \"" + wanted + "\" is asked for; letter case and spaces matter");
            } else if (held.equalsIgnoreCase(rolePrefix + wanted)) {
                misses.add("holds the role " + held + " where the authority " + wanted + " is asked for; hasRole('"
                        + held.substring(rolePrefix.length()) + "') would ask for the role");
            } else if (wanted.equalsIgnoreCase(rolePrefix + held)) {
                misses.add("holds the authority " + held + " where the role " + wanted + " is asked for; hasAuthority('"
                        + held + "') would ask for the authority");
            }
        }
        return misses;
    }
}
