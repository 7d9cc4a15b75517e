package dev.authz.boot.settings.internal;

import dev.authz.core.analysis.internal.Faults;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Gathers what all property sources say under {@code authz}. As in Boot, a list comes whole from the first source. */
final class EnvironmentTree {
    static final String VARIABLE = "environment variable ";

    private static final Log log = LogFactory.getLog(SettingsReader.class);
    // Boot reads a .properties file as Latin-1, so a byte-order mark ends up in its first key.
    private static final Pattern OURS =
            Pattern.compile("(?is)(?:\u00ef\u00bb\u00bf|\ufeff)?authz(?:[._](.*)|(\\[.*))?");
    private static final Pattern DOTTED_INDEX = Pattern.compile("\\.([0-9]+)(?=\\.|$)");

    // Kubernetes sets these for any service whose name starts with authz.
    private static final Pattern SERVICE_LINK =
            Pattern.compile("AUTHZ(_.+)?_(SERVICE_(HOST|PORT(_.+)?)|PORT(_[0-9]+_(TCP|UDP|SCTP).*)?)");
    private static final Pattern MAY_HOLD_LIST = Pattern.compile("(rule|user|role|web|login|source).*");

    private final ConfigurableEnvironment environment;
    private final Faults faults;
    private final TypedValues values;
    private final Map<String, Node> settings = new LinkedHashMap<>();
    private final Map<String, Node> byCanonicalKey = new HashMap<>();

    EnvironmentTree(ConfigurableEnvironment environment, Faults faults) {
        this.environment = environment;
        this.faults = faults;
        this.values = new TypedValues(environment, faults);
    }

    Node.Fields read() {
        environment.getPropertySources().forEach(this::read);
        return new Node.Fields(settings, "authz");
    }

    private void read(PropertySource<?> source) {
        if (source instanceof CompositePropertySource composite) {
            composite.getPropertySources().forEach(this::read);
            return;
        }
        if (!(source instanceof EnumerablePropertySource<?> enumerable)) {
            return;
        }
        PropertyTree tree = new PropertyTree(faults);
        for (String name : enumerable.getPropertyNames()) {
            if (SERVICE_LINK.matcher(name).matches()) {
                continue;
            }
            Matcher ours = OURS.matcher(name);
            if (ours.matches()) {
                String key = Objects.requireNonNullElse(ours.group(1), Objects.requireNonNullElse(ours.group(2), ""));
                boolean variable = source instanceof SystemEnvironmentPropertySource;
                if (variable) {
                    key = key.toLowerCase(Locale.ROOT).replaceAll("_+", ".").replaceFirst("\\.$", "");
                }
                // A number in somebody else's variable is no index.
                if (!variable || MAY_HOLD_LIST.matcher(key).matches()) {
                    key = DOTTED_INDEX.matcher(key).replaceAll("[$1]");
                }
                tree.put(key, () -> values.read(source, name));
            } else if (name.contains("a\0u\0t\0h\0z\0")) {
                faults.add(
                        source.getName(),
                        "authz",
                        "The file is UTF-16, which Boot cannot read as properties. Save it as UTF-8.");
            }
        }
        tree.read(this::isNew).forEach((key, node) -> {
            settings.put(key, node);
            byCanonicalKey.put(Section.canonical(key), node);
        });
    }

    private boolean isNew(String key) {
        Node inForce = byCanonicalKey.get(Section.canonical(key));
        if (inForce != null && Section.canonical(key).equals("rules")) {
            log.warn("The list authz.rules that starts at " + inForce.place()
                    + " replaces one of lower precedence; lists are never merged.");
        }
        return inForce == null;
    }
}
