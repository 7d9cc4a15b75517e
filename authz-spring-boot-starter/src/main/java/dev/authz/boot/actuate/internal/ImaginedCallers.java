package dev.authz.boot.actuate.internal;

import dev.authz.boot.policy.internal.ReviewedPolicy;
import dev.authz.boot.settings.internal.Settings;
import dev.authz.core.engine.internal.Engine;
import dev.authz.core.identity.Authentication;
import dev.authz.core.rule.internal.CompiledRule;
import dev.authz.core.vote.Requirement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The callers that the console tries. */
record ImaginedCallers(List<Settings.Account> users, Engine engine) {
    /** A column of the matrix, with the parameters of {@code explain} that stand for its caller. */
    record Column(String label, String kind, Map<String, String> parameters, Authentication caller) {
        Map<String, Object> describe() {
            return Json.object("label", label, "kind", kind, "parameters", parameters);
        }
    }

    /**
     * Anonymous with no parameter. A built-in user holds what is configured, unless authorities are given.
     *
     * @param authorities several, with commas
     * @param authority one, taken whole
     */
    Authentication imagine(@Nullable String user, @Nullable String authorities, @Nullable String authority) {
        if (authorities != null || authority != null) {
            Stream<String> held = Stream.concat(
                    Stream.of(StringUtils.tokenizeToStringArray(authorities, ",")), Stream.ofNullable(authority));
            return Authentication.of(Objects.requireNonNullElse(user, "somebody"), held.toList());
        }
        if (user == null) {
            return Authentication.anonymous();
        }
        Stream<String> held = users.stream()
                .filter(account -> account.name().text().equals(user))
                .flatMap(account -> account.held(engine.environment().hierarchy()).stream());
        return Authentication.of(user, held.toList());
    }

    /** A column for anonymous, for signed-in, for each built-in user, and for each authority that a rule or a check names. */
    List<Column> columns(ReviewedPolicy loaded, Stream<Requirement> checks, Stream<String> others) {
        List<Column> columns = new ArrayList<>(List.of(
                column("anonymous", "anonymous", Map.of()),
                column("signed in", "holds nothing", Map.of("authorities", ""))));
        users.forEach(account -> columns.add(column(
                account.name().text(), "user", Map.of("user", account.name().text()))));
        Stream<String> ours = Stream.concat(
                        loaded.policy().rules().rules().stream().map(CompiledRule::attributes),
                        checks.map(Requirement::getAttributes))
                .distinct()
                .flatMap(attributes -> engine.authoritiesIn(attributes).stream());
        Stream.concat(ours, others)
                .distinct()
                .flatMap(named ->
                        Stream.concat(Stream.of(named), engine.environment().hierarchy().above(named).stream()))
                .distinct()
                .sorted()
                .forEach(authority -> columns.add(column(authority, "authority", Map.of("authority", authority))));
        return columns;
    }

    private Column column(String label, String kind, Map<String, String> parameters) {
        Authentication caller =
                imagine(parameters.get("user"), parameters.get("authorities"), parameters.get("authority"));
        return new Column(label, kind, parameters, caller);
    }
}
