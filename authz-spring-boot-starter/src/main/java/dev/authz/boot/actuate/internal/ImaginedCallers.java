package dev.authz.boot.actuate.internal;

import dev.authz.boot.internal.settings.Settings;
import dev.authz.core.identity.Authentication;
import dev.authz.core.internal.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The callers that the console tries. */
record ImaginedCallers(List<Settings.Account> users, Engine engine) {
    /** A column of the matrix, with the parameters that make {@link #imagine} return its caller. */
    record Column(
            String label,
            String kind,
            @Nullable String user,
            @Nullable String authorities,
            Authentication caller) {}

    /** Anonymous with neither parameter. A built-in user holds what is configured, unless authorities are given. */
    Authentication imagine(@Nullable String user, @Nullable String authorities) {
        if (user == null && authorities == null) {
            return Authentication.anonymous();
        }
        List<String> held = authorities != null
                ? List.of(StringUtils.tokenizeToStringArray(authorities, ","))
                : users.stream()
                        .filter(account -> account.name().text().equals(user))
                        .flatMap(account -> account.held(engine.surroundings().hierarchy()).stream())
                        .toList();
        return Authentication.of(Objects.requireNonNullElse(user, "somebody"), held);
    }

    List<Column> columns() {
        List<Column> columns = new ArrayList<>(
                List.of(column("anonymous", "anonymous", null, null), column("signed in", "holds nothing", null, "")));
        users.forEach(account ->
                columns.add(column(account.name().text(), "user", account.name().text(), null)));
        engine.namedAuthorities().forEach(authority -> columns.add(column(authority, "authority", null, authority)));
        return columns;
    }

    private Column column(String label, String kind, @Nullable String user, @Nullable String authorities) {
        return new Column(label, kind, user, authorities, imagine(user, authorities));
    }
}
