package dev.authz.boot.settings.internal;

import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.engine.internal.VotingSettings;
import dev.authz.core.identity.internal.HierarchyGraph;
import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.path.internal.PathReader;
import dev.authz.core.text.internal.Spelling;
import dev.authz.core.text.internal.Text;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;

/** Reads {@link Settings} from the environment. */
public final class SettingsReader {
    private static final Log log = LogFactory.getLog(SettingsReader.class);
    private static final Duration SHORTEST_POLL = Duration.ofMillis(10);

    private final Faults faults = new Faults();
    private final Environment environment;
    private final Node.Fields tree;
    private final Section authz;

    SettingsReader(ConfigurableEnvironment environment) {
        this.environment = environment;
        this.tree = new EnvironmentTree(environment, faults).read();
        this.authz = new Section(tree, faults);
    }

    public static Settings read(ConfigurableEnvironment environment) {
        return new SettingsReader(environment).settings();
    }

    /** The keys that {@link #settings} has asked for. */
    Set<String> keys() {
        return authz.knownKeys();
    }

    Settings settings() {
        VotingSettings defaults = VotingSettings.DEFAULTS;
        VotingSettings voting = new VotingSettings(
                Objects.requireNonNullElse(authz.strategy(), defaults.strategy()),
                authz.flag("allow-if-all-abstain", defaults.allowIfAllAbstain()),
                authz.flag("allow-if-tied", defaults.allowIfTied()),
                authz.flag("reject-public-invocations", defaults.rejectPublicInvocations()));
        return new Settings(
                voting,
                roles(),
                RuleReader.read(authz, environment, faults),
                !"warn".equals(authz.choice("lint", List.of("fail", "warn"))),
                authz.flag("observe", false),
                web(),
                authz.flag("method.enabled", true),
                users(),
                login(),
                authz.flag("always-reauthenticate", false),
                authz.flag("publish-authorization-success", false),
                authz.flag("explain-in-responses", false),
                source(),
                authz.text("candidate.file"),
                fingerprints(),
                faultsOnceAllIsRead());
    }

    private Map<String, String> fingerprints() {
        Map<String, String> spellings = keys().stream().collect(Collectors.toMap(Section::canonical, key -> key));
        Map<String, String> fingerprints = new HashMap<>();
        tree.fields().forEach((written, node) -> {
            String key = spellings.get(Section.canonical(written));
            if (key != null) {
                byte[] digest = Text.sha256(contentOf(node).getBytes(StandardCharsets.UTF_8));
                fingerprints.putIfAbsent(key, HexFormat.of().formatHex(digest));
            }
        });
        return fingerprints;
    }

    /** Without places, since a line that moves is no change. */
    private static String contentOf(Node node) {
        if (node instanceof Node.Scalar scalar) {
            return scalar.text().length() + ":" + scalar.text();
        }
        if (node instanceof Node.Items list) {
            return list.items().stream().map(SettingsReader::contentOf).toList().toString();
        }
        List<String> fields = new ArrayList<>();
        ((Node.Fields) node).fields().forEach((key, value) -> fields.add(key + contentOf(value)));
        return fields.stream().sorted().toList().toString();
    }

    private Settings.Roles roles() {
        Node.Scalar written = authz.scalar("role-prefix");
        String prefix =
                written == null ? Settings.Roles.DEFAULT_PREFIX : written.text().strip();
        List<Located> lines = authz.list("role-hierarchy");
        int before = faults.count();
        HierarchyGraph.read(prefix, lines, faults);
        return new Settings.Roles(
                written == null ? null : prefix, faults.count() > before ? List.of() : Located.texts(lines));
    }

    private Settings.Web web() {
        String key = "web.allow-in-path";
        List<@Nullable String> allowed = new ArrayList<>();
        authz.list(key).forEach(value -> allowed.add(authz.oneOf(key, value, List.of("semicolon", "encoded-percent"))));
        return new Settings.Web(
                authz.flag("web.enabled", true),
                authz.flag("web.observe-once-per-request", false),
                new PathReader(allowed.contains("semicolon"), allowed.contains("encoded-percent")));
    }

    private List<Settings.Account> users() {
        Map<String, Settings.Account> users = new LinkedHashMap<>();
        for (Node.Fields mapping : authz.mappings("users", "name: lisi")) {
            Section user = new Section(mapping, faults);
            Located name = user.text("name");
            Node.Scalar password = user.scalar("password");
            List<String> authorities = Located.texts(user.list("authorities"));
            List<String> roles = Located.texts(user.list("roles"));
            user.refuseOtherKeys();
            if (user.isFaulty()) {
                continue;
            }
            if (name == null || password == null || password.text().isEmpty()) {
                String text = name == null ? "users" : "name: " + name.text();
                faults.add(mapping.place(), text, "A user needs a name and a password. In YAML, quote the password.");
            } else if (name.text().contains(":")) {
                faults.add("name", name, "HTTP Basic cannot carry a name with a colon. Choose another.");
            } else if (users.containsKey(name.text())) {
                faults.add("name", name, "There are two users of this name. Remove or rename one.");
            } else {
                Located asTyped = new Located(password.text(), password.place());
                users.put(name.text(), new Settings.Account(name, asTyped, authorities, roles));
            }
        }
        return List.copyOf(users.values());
    }

    private Settings.Login login() {
        Located page = localPath("login.page");
        Located success = localPath("login.success-forward-url");
        Located logout = localPath("login.logout-url");
        Settings.Login login = new Settings.Login(
                authz.flag("login.basic", true),
                authz.flag("login.form", true),
                page == null ? "/login" : page.text(),
                page != null,
                success == null ? null : success.text(),
                logout == null ? "/logout" : logout.text(),
                trustedOrigins());
        if (login.page().equals(login.logoutUrl())) {
            String place = Objects.requireNonNullElse(logout, page).place();
            faults.add(place, login.page(), "Login and logout have the same path. Change one.");
        }
        return login;
    }

    private @Nullable Located localPath(String key) {
        Located value = authz.text(key);
        if (value == null) {
            return null;
        }
        String path = key.equals("login.success-forward-url") ? value.text().replaceFirst("\\?.*", "") : value.text();
        try {
            if (path.matches("/[^?#*%]*") && PathReader.STRICT.read(path).equals(path)) {
                return value;
            }
            faults.add(key, value, "Write a plain path within the application, such as /signin.");
        } catch (AmbiguousPathException e) {
            faults.add(key, value, e.getMessage() + ". Write a plain path within the application, such as /signin.");
        }
        return null;
    }

    private Set<String> trustedOrigins() {
        String key = "login.trusted-origins";
        Set<String> origins = new HashSet<>();
        for (Located origin : authz.list(key)) {
            // Browsers send an origin in lower case, without a default port or a slash.
            String sent = origin.text()
                    .toLowerCase(Locale.ROOT)
                    .replaceFirst("/$", "")
                    .replaceFirst("^(http://.*):80$|^(https://.*):443$", "$1$2");
            if (sent.matches("[a-z][a-z0-9+.-]*://([a-z0-9._-]+|\\[[0-9a-f:.]+\\])(:[0-9]{1,5})?")) {
                origins.add(sent);
            } else {
                faults.add(
                        key,
                        origin,
                        "Write a scheme and a host, with no path or wildcard, such as https://app.example.com.");
            }
        }
        return Set.copyOf(origins);
    }

    private Settings.Source source() {
        return new Settings.Source(
                authz.text("source.file"),
                authz.flag("source.jdbc", false),
                pollInterval(),
                authz.list("source.allowed-beans"));
    }

    private Duration pollInterval() {
        String key = "source.poll-interval";
        Located value = authz.required(key);
        String remedy = "Write a time of at least 10ms, such as 500ms or 2s.";
        if (value != null) {
            try {
                Duration interval = DurationStyle.detectAndParse(value.text().replace(" ", ""));
                if (interval.compareTo(SHORTEST_POLL) >= 0) {
                    return interval;
                }
                faults.add(key, value, "The interval is too short. " + remedy);
            } catch (IllegalArgumentException e) {
                faults.add(key, value, "This is not a time. " + remedy);
            }
        }
        return Duration.ofSeconds(1);
    }

    private List<Finding> faultsOnceAllIsRead() {
        authz.excuse((key, node) -> node instanceof Node.Scalar scalar
                && scalar.text().isEmpty()
                && List.of("", "web", "method", "login", "source", "candidate").contains(key));
        // The environment is shared, so another program may own a variable such as AUTHZ_URL.
        List<String> canonicalKeys = keys().stream().map(Section::canonical).toList();
        List<String> foreign = authz.excuse((key, node) -> node.place().startsWith(EnvironmentTree.VARIABLE)
                && !key.matches("(rules?|users?|web|method|login|source|candidate)\\b.*")
                && Spelling.nearest(Section.canonical(key), canonicalKeys).isEmpty());
        if (!foreign.isEmpty()) {
            log.warn("Not settings of authz, and so ignored: " + String.join(", ", foreign));
        }
        authz.refuseOtherKeys();
        return faults.list();
    }
}
