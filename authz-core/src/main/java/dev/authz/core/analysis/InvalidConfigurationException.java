package dev.authz.core.analysis;

import dev.authz.core.text.internal.Text;
import java.util.List;
import java.util.stream.Collectors;

/** A refused configuration. The message is a report of every fault, each with its place and remedy. */
public final class InvalidConfigurationException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final List<Finding> findings;

    public InvalidConfigurationException(List<Finding> findings) {
        super(Text.count(findings.size(), "problem") + " in the authz rules:"
                + findings.stream().map(finding -> "\n\n  " + finding).collect(Collectors.joining()));
        this.findings = List.copyOf(findings);
    }

    public List<Finding> getFindings() {
        return findings;
    }
}
