package consumer.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InstalledArtifactsIT {
    @ParameterizedTest
    @CsvSource({"authz-core, dev.authz.core", "authz-spring-boot-starter, dev.authz.boot"})
    void aJarNamesItsModule(String artifact, String module) {
        assertThat(ModuleFinder.of(installed(artifact, ".jar")).findAll())
                .map(found -> found.descriptor().name())
                .containsExactly(module);
    }

    @ParameterizedTest
    @CsvSource({"authz-core, dev/authz/core/Authorizer", "authz-spring-boot-starter, dev/authz/boot/test/AccessTable"})
    void sourcesAndPublicJavadocComeWithIt(String artifact, String type) throws IOException {
        assertThat(entries(installed(artifact, "-sources.jar"))).contains(type + ".java");
        assertThat(entries(installed(artifact, "-javadoc.jar")))
                .contains(type + ".html")
                .noneMatch(entry -> entry.contains("/internal/"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"authz-core", "authz-spring-boot-starter"})
    void itsPomStandsAlone(String artifact) throws IOException {
        assertThat(Files.readString(installed(artifact, ".pom")))
                .contains("<dependencies>")
                .doesNotContain("<parent>", "<build>", "<dependencyManagement>", "<profiles>", "<scope>test", "${");
    }

    private static Path installed(String artifact, String ending) {
        String version = System.getProperty("installed.version");
        return Path.of(System.getProperty("installed"), artifact, version, artifact + "-" + version + ending);
    }

    private static List<String> entries(Path path) throws IOException {
        try (JarFile jar = new JarFile(path.toFile())) {
            return jar.stream().map(JarEntry::getName).toList();
        }
    }
}
