package dev.authz.core.rule.internal;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A hash table keyed by text that is looked up by a range of a string, so that no substring is made. */
final class TextTable<V> {
    // Each key is followed by its value, so that a look-up touches one array.
    private @Nullable Object[] slots = new Object[8];
    private int size;

    @SuppressWarnings("unchecked")
    @Nullable
    V get(String text, int from, int to, int hash) {
        int length = to - from;
        for (int i = firstSlot(hash); ; i = nextSlot(i)) {
            String key = (String) slots[i];
            if (key == null) {
                return null;
            }
            if (key.hashCode() == hash && key.length() == length && text.startsWith(key, from)) {
                return (V) slots[i + 1];
            }
        }
    }

    @Nullable
    V get(String text, int from, int to) {
        int hash = 0;
        for (int i = from; i < to; i++) {
            hash = extend(hash, text.charAt(i));
        }
        return get(text, from, to, hash);
    }

    /** One step of String.hashCode. */
    static int extend(int hash, char c) {
        return 31 * hash + c;
    }

    V computeIfAbsent(String key, Supplier<V> create) {
        V value = get(key, 0, key.length());
        if (value == null) {
            value = create.get();
            // At most a quarter full, since each further probe is a branch that the processor cannot foresee.
            if (++size * 8 > slots.length) {
                grow();
            }
            put(key, value);
        }
        return value;
    }

    @SuppressWarnings("unchecked")
    void forEach(Consumer<V> action) {
        for (int i = 1; i < slots.length; i += 2) {
            if (slots[i] != null) {
                action.accept((V) slots[i]);
            }
        }
    }

    private void grow() {
        @Nullable Object[] old = slots;
        slots = new Object[old.length * 2];
        for (int i = 0; i < old.length; i += 2) {
            if (old[i] instanceof String key) {
                put(key, old[i + 1]);
            }
        }
    }

    private void put(String key, @Nullable Object value) {
        int i = firstSlot(key.hashCode());
        while (slots[i] != null) {
            i = nextSlot(i);
        }
        slots[i] = key;
        slots[i + 1] = value;
    }

    /** Similar names have neighbouring hashes, which the multiplication scatters over its highest bits. */
    private int firstSlot(int hash) {
        return ((hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(slots.length - 1)) & (slots.length - 2);
    }

    private int nextSlot(int slot) {
        return (slot + 2) & (slots.length - 1);
    }
}
