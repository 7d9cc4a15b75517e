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
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The role hierarchy's lines, checked and closed under implication.
 *
 * @param workedOut all that some authorities imply, for a hierarchy that cannot be listed
 */
public record HierarchyGraph(
        Map<String, List<String>> above, @Nullable UnaryOperator<Collection<String>> workedOut) {
    private static final String KEY = "role-hierarchy";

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
        return new HierarchyGraph(above, null);
    }

    /** This graph with more implications, which are taken as written and must be closed already. */
    public HierarchyGraph and(Map<String, Collection<String>> implied) {
        Map<String, Set<String>> parents = new HashMap<>();
        above.forEach((lower, all) -> all.forEach(higher -> link(parents, higher, lower)));
        implied.forEach((higher, all) ->
                all.stream().filter(lower -> !lower.equals(higher)).forEach(lower -> link(parents, higher, lower)));
        return new HierarchyGraph(
                parents.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, entry -> List.copyOf(entry.getValue()))),
                workedOut);
    }

    public boolean isWorkedOutFor(Authentication caller, String authority) {
        return workedOut != null && workedOut.apply(caller.getAuthorities()).contains(authority);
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
