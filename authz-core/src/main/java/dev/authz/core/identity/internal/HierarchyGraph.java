package dev.authz.core.identity.internal;

import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.identity.Authentication;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The role hierarchy's lines, checked and closed under implication.
 * @param borrowed Spring Security's hierarchy, which stands in where there are no lines
 * @param namesRole which attributes name a role, where the prefix is Spring Security's
 */
public record HierarchyGraph(
        Map<String, List<String>> above,
        @Nullable Borrowed borrowed,
        @Nullable Predicate<String> namesRole) {
    private static final String KEY = "role-hierarchy";

    /** A hierarchy that came over the bridge. It is asked at each check, since it may change, and may not exist yet at start-up. */
    public interface Borrowed {
        /** All that these authorities imply. */
        Collection<String> reached(Collection<String> held);

        /** What each authority implies at present, or null if only the application's code can tell. */
        @Nullable
        Map<String, Collection<String>> listed();

        /** Whether {@link #listed} gives a map, so that asking runs none of the application's code. */
        boolean isListed();
    }

    public static String role(String prefix, String name) {
        return name.startsWith(prefix) ? name : prefix + name;
    }

    public static HierarchyGraph read(String prefix, List<Located> lines, Faults faults) {
        Map<String, Set<String>> parents = new HashMap<>();
        // The anonymous caller's authority is fixed, yet hasRole('ANONYMOUS') must find it under any prefix.
        String anonymous = role(prefix, "ANONYMOUS");
        if (!anonymous.equals("ROLE_ANONYMOUS")) {
            link(parents, "ROLE_ANONYMOUS", anonymous);
        }
        for (Located written : lines) {
            written.text()
                    .lines()
                    .filter(line -> !line.isBlank())
                    .forEach(line -> readLine(prefix, new Located(line.strip(), written.place()), parents, faults));
        }
        Map<String, List<String>> above = new HashMap<>();
        parents.keySet()
                .forEach(
                        name -> above.put(name, List.copyOf(climb(parents, name).keySet())));
        return new HierarchyGraph(above, null, null);
    }

    /** With the prefix in use, the attributes that were roles before stay so, and those that others claim stay theirs. */
    public HierarchyGraph borrowing(String prefix, Predicate<String> claimed) {
        return new HierarchyGraph(
                above, borrowed, text -> text.startsWith("ROLE_") || (text.startsWith(prefix) && !claimed.test(text)));
    }

    /** Those that the borrowed hierarchy lists too. */
    public List<String> allAbove(String authority) {
        Map<String, Collection<String>> listed = borrowed == null ? null : borrowed.listed();
        return listed == null
                ? above(authority)
                : Stream.concat(
                                above(authority).stream(),
                                listed.keySet().stream()
                                        .filter(higher -> !higher.equals(authority)
                                                && Objects.requireNonNull(listed.get(higher))
                                                        .contains(authority))
                                        .sorted())
                        .distinct()
                        .toList();
    }

    /** Whether a check runs code of the application's. */
    public boolean isOpaque() {
        return borrowed != null && !borrowed.isListed();
    }

    public boolean isWorkedOutFor(Authentication caller, String authority) {
        return borrowed != null && borrowed.reached(caller.getAuthorities()).contains(authority);
    }

    public List<String> above(String authority) {
        return above.getOrDefault(authority, List.of());
    }

    private static void readLine(String prefix, Located line, Map<String, Set<String>> parents, Faults faults) {
        List<String> names =
                Arrays.stream(line.text().split(">", -1)).map(String::strip).toList();
        if (names.size() < 2 || names.stream().anyMatch(name -> !name.matches("[^\\s,<=]+"))) {
            faults.add(
                    KEY,
                    line,
                    "Write one chain of names to an entry, such as \"ADMIN > STAFF\" or \"ADMIN > STAFF > GUEST\".");
            return;
        }
        for (int i = 1; i < names.size(); i++) {
            String higher = names.get(i - 1);
            String lower = names.get(i);
            List<String> cycle = cycle(parents, role(prefix, higher), role(prefix, lower));
            if (!cycle.isEmpty()) {
                faults.add(
                        KEY, line, "This closes a cycle: " + String.join(" > ", cycle) + ". Remove one of its steps.");
                return;
            }
            link(parents, higher, lower);
            link(parents, role(prefix, higher), lower);
            link(parents, role(prefix, higher), role(prefix, lower));
        }
    }

    private static void link(Map<String, Set<String>> parents, String higher, String lower) {
        parents.computeIfAbsent(lower, name -> new LinkedHashSet<>()).add(higher);
    }

    /** The cycle that {@code higher > lower} would close, or nothing. */
    private static List<String> cycle(Map<String, Set<String>> parents, String higher, String lower) {
        Map<String, String> reachedFrom = climb(parents, higher);
        if (!higher.equals(lower) && !reachedFrom.containsKey(lower)) {
            return List.of();
        }
        List<String> cycle = new ArrayList<>();
        for (String name = lower; name != null; name = reachedFrom.get(name)) {
            cycle.add(name);
        }
        cycle.add(lower);
        return cycle;
    }

    /** Everything above a name, each mapped to the name just below it on the way. */
    private static Map<String, String> climb(Map<String, Set<String>> parents, String start) {
        Map<String, String> reachedFrom = new LinkedHashMap<>();
        Deque<String> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            String name = open.remove();
            for (String parent : parents.getOrDefault(name, Set.of())) {
                if (!parent.equals(start) && reachedFrom.putIfAbsent(parent, name) == null) {
                    open.add(parent);
                }
            }
        }
        return reachedFrom;
    }
}
