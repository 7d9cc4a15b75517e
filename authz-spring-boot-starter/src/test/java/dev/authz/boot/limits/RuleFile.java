package dev.authz.boot.limits;

import static org.awaitility.Awaitility.await;

import dev.authz.boot.source.internal.LiveRules;
import dev.authz.boot.source.internal.PolledSource;
import dev.authz.boot.support.App;
import dev.authz.boot.support.Echo;
import dev.authz.boot.support.Users;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.IntFunction;

/** An application and its rule file. Documents are written piece by piece, so that they take none of the heap. */
final class RuleFile implements AutoCloseable {
    /** A beginning and then numbered pieces. */
    record Document(String start, int pieces, IntFunction<String> piece) {
        static Document of(String text) {
            return new Document(text, 0, i -> "");
        }

        static Document ofRules(int count, IntFunction<String> rule) {
            return new Document("rules:\n", count, i -> "- " + rule.apply(i) + "\n");
        }
    }

    final App app;
    private final Path file;
    private final PolledSource polled;

    RuleFile(Path folder, Document first) throws IOException {
        file = folder.resolve("rules.yml");
        write(first);
        app = App.start(Users.YAML + "authz.source: {file: '" + file + "', poll-interval: 100ms}", Echo.class);
        polled = app.bean(LiveRules.class).sources().get(0);
    }

    /** Replaces the file, and returns the report that refuses it, or nothing once its rules are in force. */
    Optional<String> replace(Document document) throws IOException {
        Optional<String> version = polled.version();
        Optional<Instant> refused = polled.fault().map(PolledSource.Fault::since);
        write(document);
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> polled.fault()
                        .map(fault -> !Optional.of(fault.since()).equals(refused))
                        .orElseGet(() -> !polled.version().equals(version)));
        return polled.fault().map(PolledSource.Fault::message);
    }

    long size() throws IOException {
        return Files.size(file);
    }

    private void write(Document document) throws IOException {
        Path next = file.resolveSibling("next.yml");
        try (Writer out = Files.newBufferedWriter(next)) {
            out.write(document.start());
            for (int i = 0; i < document.pieces(); i++) {
                out.write(document.piece().apply(i));
            }
        }
        Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() {
        app.close();
    }
}
