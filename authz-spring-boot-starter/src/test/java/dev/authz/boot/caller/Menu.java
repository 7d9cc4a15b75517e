package dev.authz.boot.caller;

import dev.authz.boot.servlet.Authz;

/** A bean that needs the caller only to ask what they may open. */
public final class Menu {
    boolean showsOrders(Authz authz) {
        return authz.can("/orders");
    }
}
