package dev.authz.boot.limits;

import java.util.List;

/** A rule that is just within a limit and opens a path to the role ADMIN, and one that is just past it. */
record AtLimit(String name, String path, String within, String past) {
    private static final String ADMIN = "hasRole('ADMIN')";

    static List<AtLimit> all() {
        String path = "/a".repeat(1_000);
        String longest = ADMIN + " or hasRole('" + "a".repeat(10_000 - ADMIN.length() - 15) + "')";
        String deepest = "(".repeat(100) + ADMIN + ")".repeat(100);
        return List.of(
                new AtLimit("limit of 2,000 characters", path, rules(path, ADMIN), rules(path + "a", ADMIN)),
                new AtLimit("limit of 10,000 characters", "/b", rules("/b", longest), rules("/b", "!" + longest)),
                new AtLimit("limit of 100 levels", "/c", rules("/c", deepest), rules("/c", "(" + deepest + ")")));
    }

    private static String rules(String path, String access) {
        return "rules:\n- {path: " + path + ", access: \"" + access + "\"}\n";
    }

    @Override
    public String toString() {
        return name;
    }
}
