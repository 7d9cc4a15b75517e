package dev.authz.boot.method.internal;

import java.util.List;

/** The objects that a container calls and that need not be beans, such as a servlet made with {@code new}. */
@FunctionalInterface
public interface RegisteredObjects {
    List<Object> list();
}
