package dev.authz.boot.source.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.authz.boot.source.RuleDocument;
import dev.authz.core.analysis.internal.Located;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileSourceTest {
    private static final String TEXT = "rules:\n  - path: /文档\n    access: denyAll\n";

    @TempDir
    Path folder;

    private FileSource source() {
        return new FileSource(
                "source.file",
                new Located(folder.resolve("rules.yml").toString(), "application.yml:2"),
                Duration.ofMillis(10));
    }

    private static String poll(FileSource source) throws InterruptedException {
        return source.read().orElseThrow().getYaml().orElseThrow();
    }

    @Test
    void contentCountsOnlyOnceTwoPollsHaveSeenIt() throws Exception {
        Path file = Files.writeString(folder.resolve("rules.yml"), "first");
        FileSource source = source();
        assertThat(poll(source)).isEqualTo("first");
        Files.writeString(file, "sec");
        assertThat(poll(source)).isEqualTo("first");
        Files.delete(file);
        assertThat(poll(source)).isEqualTo("first");
        Files.writeString(file, "second");
        assertThat(List.of(poll(source), poll(source))).containsExactly("first", "second");
    }

    @Test
    void aFileThatNeverSettlesIsAFault() throws Exception {
        Path file = Files.writeString(folder.resolve("rules.yml"), "first");
        FileSource source = source();
        poll(source);
        for (int i = 0; i < 10; i++) {
            Files.writeString(file, "edit " + i);
            assertThat(poll(source)).isEqualTo("first");
        }
        Files.writeString(file, "last");
        assertThatThrownBy(source::read).hasMessageContaining("changes between every two polls");
        assertThat(poll(source)).isEqualTo("last");
    }

    @Test
    void followsAWriteThatKeepsSizeAndTimeARenameAndASymlinkSwap() throws Exception {
        Path file = Files.writeString(folder.resolve("rules.yml"), "one");
        FileSource source = source();
        poll(source);
        FileTime time = Files.getLastModifiedTime(file);
        Files.setLastModifiedTime(Files.writeString(file, "two"), time);
        assertThat(List.of(poll(source), poll(source))).endsWith("two");

        Files.move(Files.writeString(folder.resolve("next"), "renamed"), file, StandardCopyOption.ATOMIC_MOVE);
        assertThat(List.of(poll(source), poll(source))).endsWith("renamed");

        // A mounted ConfigMap is rules.yml -> ..data/rules.yml, and an update replaces the link ..data.
        Files.delete(file);
        Files.createSymbolicLink(file, Path.of("..data", "rules.yml"));
        for (String version : List.of("v1", "v2")) {
            Files.writeString(Files.createDirectory(folder.resolve(version)).resolve("rules.yml"), version);
            Files.move(
                    Files.createSymbolicLink(folder.resolve("..tmp"), Path.of(version)),
                    folder.resolve("..data"),
                    StandardCopyOption.ATOMIC_MOVE);
            assertThat(List.of(poll(source), poll(source))).endsWith(version);
        }
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true"})
    void everyMarkedEncodingAndLineEndGivesTheSameDocumentAndVersion(String charset, boolean marked) throws Exception {
        Files.writeString(folder.resolve("rules.yml"), TEXT);
        RuleDocument plain = source().read().orElseThrow();
        Files.writeString(
                folder.resolve("rules.yml"),
                (marked ? "\ufeff" : "") + TEXT.replace("\n", "\r\n"),
                Charset.forName(charset));
        assertThat(source().read()).contains(plain);
        assertThat(plain.getYaml()).contains(TEXT);
    }

    @ParameterizedTest
    @CsvSource({"GBK,Line 2 is not valid UTF-8", "UTF-16LE,without a byte-order mark", "X-UTF-32LE-BOM,UTF-32"})
    void anUndecodableFileIsRefusedWithTheCause(String charset, String cause) throws Exception {
        Files.writeString(folder.resolve("rules.yml"), TEXT, Charset.forName(charset));
        assertThatThrownBy(source()::read).hasMessageContainingAll("application.yml:2", cause, "Save it as UTF-8");
    }
}
