package dev.authz.boot.source.internal;

import dev.authz.boot.source.RuleDocument;
import dev.authz.boot.source.RuleSource;
import dev.authz.core.analysis.Finding;
import dev.authz.core.analysis.InvalidConfigurationException;
import dev.authz.core.analysis.internal.Located;
import dev.authz.core.text.internal.Limits;
import dev.authz.core.text.internal.Text;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Rules in a file. It is read whole by its path at each poll, which follows writes, renames and symlink swaps alike.
 * Half a file can be valid YAML, so a content counts only once two polls in a row have seen it.
 */
final class FileSource implements RuleSource {
    private static final int MOST_UNSETTLED_POLLS = 10;
    private static final Duration LONGEST_WAIT_AT_START = Duration.ofSeconds(1);

    /** What one poll saw: a document, or else why there is none. */
    private record Snapshot(@Nullable RuleDocument document, List<Finding> faults) {}

    private final String key;
    private final Located setting;
    private final Duration interval;
    private final String location;
    private @Nullable Snapshot previous;
    private @Nullable Snapshot settled;
    private String previousDigest = "";
    private int unsettledPolls;

    FileSource(String key, Located setting, Duration interval) {
        this.key = key;
        this.setting = setting;
        this.interval = interval.compareTo(LONGEST_WAIT_AT_START) < 0 ? interval : LONGEST_WAIT_AT_START;
        this.location = setting.text().replaceFirst("^file:(//(?=/))?", "");
    }

    @Override
    public String getName() {
        return location.replaceFirst(".*[/\\\\](?=.)", "");
    }

    @Override
    public Optional<RuleDocument> read() throws InterruptedException {
        poll();
        while (settled == null) {
            if (isFreshlyWritten()) {
                Thread.sleep(interval.toMillis());
            }
            poll();
        }
        if (settled.document() == null) {
            throw new InvalidConfigurationException(settled.faults());
        }
        return Optional.of(settled.document());
    }

    private boolean isFreshlyWritten() {
        return System.currentTimeMillis() - new File(location).lastModified() < interval.toMillis();
    }

    private void poll() {
        Snapshot now = look();
        unsettledPolls = now.equals(previous) ? 0 : unsettledPolls + 1;
        if (unsettledPolls == 0) {
            settled = now;
        } else if (unsettledPolls > MOST_UNSETTLED_POLLS) {
            settled = fault(
                    "The file changes between every two polls. Write it less often, or only when its content differs.");
        }
        previous = now;
    }

    private Snapshot look() {
        byte[] bytes;
        try {
            Path path = Path.of(location);
            if (!Files.isRegularFile(path)) {
                return fault(
                        "There is no file " + path.toAbsolutePath()
                                + ". Give the path of a file on disk, absolute or from the working directory; one on the class path cannot change, so its rules belong in authz.rules.");
            }
            try (InputStream in = Files.newInputStream(path)) {
                bytes = in.readNBytes(Limits.DOCUMENT_BYTES + 1);
            }
        } catch (IOException | InvalidPathException e) {
            return fault("The file cannot be read: " + e + ". Check its path and permissions.");
        }
        String digest = HexFormat.of().formatHex(Text.sha256(bytes));
        boolean same = digest.equals(previousDigest);
        previousDigest = digest;
        return same && previous != null && previous.document() != null ? previous : decoded(bytes);
    }

    private Snapshot decoded(byte[] bytes) {
        if (bytes.length > Limits.DOCUMENT_BYTES) {
            return fault(YamlRules.TOO_LARGE);
        }
        try {
            String text = FileText.decode(bytes);
            // From the text, so that every node names one version alike however the file was saved.
            String version = HexFormat.of().formatHex(Text.sha256(text.getBytes(StandardCharsets.UTF_8)), 0, 6);
            return new Snapshot(RuleDocument.ofYaml(version, text), List.of());
        } catch (IllegalArgumentException e) {
            return fault(String.valueOf(e.getMessage()));
        }
    }

    private Snapshot fault(String message) {
        Finding fault = new Finding(Finding.Severity.ERROR, setting.place(), key + ": " + setting.text(), message);
        return new Snapshot(null, List.of(fault));
    }
}
