package dev.authz.boot;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.authz");

    @Test
    void coreKnowsNeitherBootNorServletsNorSpringSecurity() {
        classes()
                .that()
                .resideInAPackage("dev.authz.core..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.authz.core..",
                        "java..",
                        "org.jspecify..",
                        "org.apache.commons.logging",
                        "org.springframework.core..",
                        "org.springframework.util",
                        "org.springframework.expression..",
                        "org.springframework.web.util.pattern",
                        "org.springframework.http.server")
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "identity,   vote expression web method intercept",
        "vote,       expression web method intercept",
        "expression, web method intercept",
        "web,        method intercept",
        "method,     web intercept",
        "intercept,  web method"
    })
    void theLayersOfCorePointOneWay(String layer, String above) {
        noClasses()
                .that()
                .resideInAPackage("dev.authz.core." + layer + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(Stream.of(above.split(" "))
                        .map(name -> "dev.authz.core." + name + "..")
                        .toArray(String[]::new))
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "org.springframework.security.core..,   security",
        "org.springframework.security.web..,    security",
        "org.springframework.security.crypto.., login",
        "org.springframework.boot.actuate..,    actuate",
        "io.micrometer..,                       actuate",
        "org.springframework.jdbc..,            source",
        "org.springframework.test..,            test",
        "dev.authz.boot.test..,                 test"
    })
    void eachLibraryIsUsedByOnePackage(String library, String user) {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.authz.boot." + user + "..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    private static Stream<JavaClass> api() {
        return PRODUCT.stream()
                .filter(type -> !type.getPackageName().contains(".internal")
                        && type.getModifiers().contains(JavaModifier.PUBLIC));
    }

    @Test
    void theDocsListExactlyThePublicTypes() throws IOException {
        List<String> documented = Files.readAllLines(Path.of("../docs/public-types.md")).stream()
                .filter(line -> line.startsWith("| `dev.authz"))
                .map(line -> line.replace("`", "").split("\\s*\\|\\s*"))
                .flatMap(cells -> Stream.of(cells[2].split(", ")).map(name -> cells[1] + "." + name))
                .toList();
        assertThat(api().filter(JavaClass::isTopLevelClass).map(JavaClass::getName))
                .containsExactlyInAnyOrderElementsOf(documented);
    }

    @Test
    void noPublicMemberMentionsAnInternalType() {
        assertThat(api().flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)))
                .isNotEmpty()
                .noneMatch(member -> member.getAllInvolvedRawTypes().stream()
                        .anyMatch(type -> type.getPackageName().contains(".internal")));
    }
}
