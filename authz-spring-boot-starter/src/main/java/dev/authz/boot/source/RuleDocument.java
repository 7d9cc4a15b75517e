package dev.authz.boot.source;

import dev.authz.core.web.Rule;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One whole version of a source's rules, not yet checked. It is loaded whenever it differs from the one before. */
public final class RuleDocument {
    private final String version;
    private final @Nullable String yaml;
    private final List<Rule> rules;

    private RuleDocument(String version, @Nullable String yaml, List<Rule> rules) {
        this.version = Objects.requireNonNull(version, "version");
        this.yaml = yaml;
        this.rules = rules;
    }

    /** YAML with a top-level {@code rules:} list, shaped as in {@code application.yml}. */
    public static RuleDocument ofYaml(String version, String yaml) {
        return new RuleDocument(version, Objects.requireNonNull(yaml, "yaml"), List.of());
    }

    /** Rules built in code, for instance from the rows of a table. */
    public static RuleDocument ofRules(String version, List<Rule> rules) {
        return new RuleDocument(version, null, List.copyOf(rules));
    }

    /** A label that decisions, logs and the console show. */
    public String getVersion() {
        return version;
    }

    /** The text, if it was given as YAML. */
    public Optional<String> getYaml() {
        return Optional.ofNullable(yaml);
    }

    /** The rules, if they were built in code; otherwise none. */
    public List<Rule> getRules() {
        return rules;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RuleDocument that
                && version.equals(that.version)
                && Objects.equals(yaml, that.yaml)
                && rules.equals(that.rules);
    }

    @Override
    public int hashCode() {
        return Objects.hash(version, yaml, rules);
    }
}
