package dev.authz.boot.source.internal;

import dev.authz.boot.source.RuleDocument;
import dev.authz.boot.source.RuleSource;
import dev.authz.core.analysis.internal.Faults;
import dev.authz.core.rule.internal.RuleDraft;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A rule source, with its document that is in force and its present fault. */
public final class PolledSource {
    /** A document and the rules read from it. */
    record Content(RuleDocument document, List<RuleDraft> drafts) {}

    /** Why the source's present state is not in force. A fault of the same kind does not replace it. */
    public record Fault(String kind, String message, Instant since) {}

    final RuleSource source;
    public final String name;
    final Set<String> includedAs;
    volatile @Nullable Content inForce;
    volatile @Nullable Fault fault;
    volatile @Nullable Instant readingSince;
    // The last faulty document, and how many versions had been put in force when it was tried.
    volatile @Nullable RuleDocument refused;
    volatile long refusedAtSwap;

    PolledSource(RuleSource source, String name, Set<String> includedAs) {
        this.source = source;
        this.name = name;
        this.includedAs = includedAs;
    }

    Optional<RuleDocument> fetch() throws Exception {
        readingSince = Instant.now();
        try {
            return source.read();
        } finally {
            readingSince = null;
        }
    }

    public Optional<String> version() {
        return Optional.ofNullable(inForce).map(content -> content.document().getVersion());
    }

    public Optional<Fault> fault() {
        return Optional.ofNullable(fault);
    }

    Content read(RuleDocument document, Faults faults) {
        String yaml = document.getYaml().orElse(null);
        List<RuleDraft> drafts =
                yaml == null ? RuleDraft.of(name, document.getRules()) : YamlRules.read(name, yaml, faults);
        if (drafts.isEmpty() && faults.count() == 0) {
            String remedy = yaml == null
                    ? "Return Optional.empty() until there are some"
                    : "It needs a top-level \"rules:\" list";
            String message = "The document has no rules, which is taken for an accident. " + remedy
                    + "; to close everything, write one rule with denyAll.";
            faults.add(name, "version " + document.getVersion(), message);
        }
        return new Content(document, drafts);
    }
}
