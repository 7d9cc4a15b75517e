package dev.authz.boot;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.util.ReflectionUtils;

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
                        "org.springframework.util..",
                        "org.springframework.asm",
                        "org.springframework.expression..",
                        "org.springframework.web.util.pattern",
                        "org.springframework.http.server")
                .check(PRODUCT);
    }

    /** From the bottom. A room is a package under core or boot with all beneath it, or the module's own package. */
    private static final List<String> ROOMS = List.of("""
            core.text core.analysis core.identity core.vote core.expression core.path core.web core.engine core.rule
            core.lint core.policy core.compare core.method core.intercept core
            boot.unpublished boot.settings boot.route boot.bridge boot.engine boot.policy boot.source boot.caller
            boot.code boot.method boot.reach boot.servlet
            boot.login boot.security boot.actuate boot.aot boot.test boot""".split("\\s+"));

    private static String roomOf(JavaClass type) {
        return type.getPackageName().replaceFirst("^dev\\.authz\\.(\\w+(\\.\\w+)?).*", "$1");
    }

    private static Stream<Dependency> ownDependencies() {
        return PRODUCT.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> use.getTargetClass().getPackageName().startsWith("dev.authz."));
    }

    @Test
    void eachRoomUsesOnlyThoseBelowIt() {
        assertThat(PRODUCT.stream().map(ArchitectureTest::roomOf).distinct())
                .containsExactlyInAnyOrderElementsOf(ROOMS);
        assertThat(ownDependencies()
                        .filter(use -> ROOMS.indexOf(roomOf(use.getTargetClass()))
                                > ROOMS.indexOf(roomOf(use.getOriginClass()))))
                .isEmpty();
    }

    @Test
    void thePartsOfARoomHaveNoCyclesEither() {
        SliceAssignment parts = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return SliceIdentifier.of(type.getPackageName().replaceFirst("\\.internal$", ""));
            }

            @Override
            public String getDescription() {
                return "packages, each public one with its internals";
            }
        };
        SlicesRuleDefinition.slices()
                .assignedFrom(parts)
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    /** The internal types of core that the starter may use, by room. The list should only shrink. */
    private static final String SEAMS = """
            text: Annotated Limits PackageRoots Spelling Supertypes Text WorkBudget
            analysis: Faults Located Rehearsal
            identity: AuthorityNames CallerScope CapturedCaller CoreBridge HierarchyGraph IdentityAccess NamedPrincipal
            expression: Beans ExpressionEnvironment RequestView Truth
            expression: syntax.BuiltInFunction syntax.Condition syntax.Operand syntax.Step check.ExpressionCheck
            path: AmbiguousPathException HttpMethods PathReader PatternParser Segment UrlPattern
            engine: Engine VotingSettings
            rule: CompiledRule RuleDraft RuleEntry RuleSet Shorthand
            policy: EndpointCoverage Policy PolicyLoader
            compare: Audience Comparer
            method: AnnotationReader AnnotationRequirement Calls InterceptedCall ResultKind ResultTiming SecuredMethod
            method: SecuredType SharedWork
            intercept: AfterInvocationManager DecisionObserver DecisionPublisher Pipeline
            """;

    private static String outermostName(JavaClass type) {
        return type.getBaseComponentType().getName().split("\\$", 2)[0];
    }

    /** ArchUnit does not count a caught exception as a dependency. */
    private static Stream<JavaClass> typesUsedBy(JavaClass type) {
        Stream<JavaClass> caught = type.getCodeUnits().stream()
                .flatMap(code -> code.getTryCatchBlocks().stream())
                .flatMap(block -> block.getCaughtThrowables().stream());
        return Stream.concat(type.getDirectDependenciesFromSelf().stream().map(Dependency::getTargetClass), caught);
    }

    @Test
    void theStarterUsesExactlyTheListedInternalTypesOfCore() {
        List<String> listed = SEAMS.lines()
                .map(line -> line.split(": "))
                .flatMap(room ->
                        Stream.of(room[1].split(" ")).map(name -> "dev.authz.core." + room[0] + ".internal." + name))
                .toList();
        Set<String> used = PRODUCT.stream()
                .filter(type -> roomOf(type).startsWith("boot"))
                .flatMap(ArchitectureTest::typesUsedBy)
                .map(ArchitectureTest::outermostName)
                .filter(name -> name.startsWith("dev.authz.core.") && name.contains(".internal."))
                .collect(Collectors.toSet());
        assertThat(used.stream().filter(name -> !listed.contains(name)))
                .as("used, but not listed")
                .isEmpty();
        assertThat(listed.stream().filter(name -> !used.contains(name)))
                .as("listed, but no longer used")
                .isEmpty();
    }

    @Test
    void onlyTheParserSeesSpelsTree() {
        // Comparisons calls the static method behind SpEL's ==, and sees no node.
        assertThat(PRODUCT.stream()
                        .filter(type -> type.getDirectDependenciesFromSelf().stream()
                                .map(use -> outermostName(use.getTargetClass()))
                                .anyMatch(name -> name.startsWith("org.springframework.expression.spel.ast.")
                                        || name.equals("org.springframework.expression.spel.SpelNode")))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder("SpelSyntax", "TreeBuilder", "Source", "Comparisons");
    }

    @Test
    void onlyTheLoaderAssemblesAPolicy() {
        List<String> steps = List.of("RuleCompiler", "RuleSet", "Policy");
        assertThat(PRODUCT.stream()
                        .flatMap(type -> type.getConstructorCallsFromSelf().stream())
                        .filter(call -> steps.contains(call.getTargetOwner().getSimpleName()))
                        .map(call -> call.getOriginOwner().getSimpleName()))
                .containsOnly("PolicyLoader");
    }

    @ParameterizedTest
    @CsvSource({
        "org.springframework.security.core..,   security unpublished",
        "org.springframework.security.web..,    security unpublished",
        "org.springframework.security.config.., security",
        "org.springframework.security.crypto.., login",
        "org.springframework.boot.actuate..,    actuate",
        "io.micrometer.core..,                  actuate",
        "org.objectweb.asm..,                   code",
        "org.springframework.data..,            route",
        "kotlinx..,                             caller unpublished",
        "org.springframework.messaging..,       caller",
        "org.springframework.jdbc..,            source unpublished",
        "org.springframework.test..,            test",
        "dev.authz.boot.test..,                 test"
    })
    void eachLibraryIsUsedByOnePackage(String library, String users) {
        noClasses()
                .that()
                .resideOutsideOfPackages(Stream.of(users.split(" "))
                        .map(room -> "dev.authz.boot." + room + "..")
                        .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(PRODUCT);
    }

    /** Whatever uses one of these types may read a private field or a stack frame. */
    private static final Set<String> REACHING_TYPES = Set.of(
            "java.lang.StackWalker",
            "java.lang.StackTraceElement",
            "org.springframework.beans.DirectFieldAccessor",
            "org.springframework.data.util.DirectFieldAccessFallbackBeanWrapper",
            "org.springframework.objenesis.SpringObjenesis",
            "org.springframework.test.util.ReflectionTestUtils",
            "sun.misc.Unsafe",
            "dev.authz.boot.unpublished.internal.HeldObjects");

    private static final Set<String> REACHING_METHODS = Set.of(
            "setAccessible",
            "trySetAccessible",
            "makeAccessible",
            "accessibleConstructor",
            "privateLookupIn",
            "forDirectFieldAccess",
            "findField",
            "getDeclaredField",
            "getDeclaredFields",
            "doWithFields",
            "doWithLocalFields",
            "shallowCopyFieldState",
            "getStackTrace");

    /** The classes outside the room that may use those, each with its reason. */
    private static final Map<String, String> MAY_REACH = Map.of(
            "CoroutineCaller", "It calls a suspend function of the application's, which need not be public.",
            "ConvertedVariables", "It reads the types of the fields of the application's model attributes.",
            "EnforcementProof",
                    "It looks for our own proxy inside any wrapper, and secures the bean again if it finds none.",
            "Denials", "It copies a stack trace from one exception to another, and reads no frame.");

    /** The top-level classes that have the means to reach into a library. */
    private static Set<String> reachingIn(Stream<JavaClass> types) {
        return types.filter(type -> type.getDirectDependenciesFromSelf().stream()
                                .anyMatch(use -> REACHING_TYPES.contains(
                                        use.getTargetClass().getName()))
                        || type.getCodeUnitAccessesFromSelf().stream()
                                .anyMatch(call -> REACHING_METHODS.contains(call.getName())))
                .map(type -> type.getName()
                        .substring(type.getPackageName().length() + 1)
                        .split("\\$", 2)[0])
                .collect(Collectors.toSet());
    }

    @Test
    void onlyOneRoomReachesIntoLibraries() {
        // The rooms reach and code follow the application's objects through their fields.
        Set<String> exempt = Set.of("boot.unpublished", "boot.reach", "boot.code");
        assertThat(reachingIn(PRODUCT.stream()
                        .filter(type -> roomOf(type).startsWith("boot") && !exempt.contains(roomOf(type)))))
                .containsExactlyInAnyOrderElementsOf(MAY_REACH.keySet());
    }

    static final class OpensAField {
        Consumer<Field> open() {
            return ReflectionUtils::makeAccessible;
        }
    }

    static final class ReadsAFieldInALambda {
        Supplier<Object> read(Object holder) {
            return () -> new DirectFieldAccessor(holder).getPropertyValue("secret");
        }
    }

    static final class WalksTheStack {
        long depth() {
            return StackWalker.getInstance().walk(Stream::count);
        }
    }

    static final class CallsAGetter {
        Object read(Object holder) {
            return new BeanWrapperImpl(holder).getPropertyValue("name");
        }
    }

    @Test
    void thatRuleNoticesAReachAndLetsAPublicGetterPass() {
        assertThat(Stream.of(OpensAField.class, ReadsAFieldInALambda.class, WalksTheStack.class, CallsAGetter.class)
                        .filter(type -> !reachingIn(new ClassFileImporter().importClasses(type).stream())
                                .isEmpty())
                        .map(Class::getSimpleName))
                .containsExactly("OpensAField", "ReadsAFieldInALambda", "WalksTheStack");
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
