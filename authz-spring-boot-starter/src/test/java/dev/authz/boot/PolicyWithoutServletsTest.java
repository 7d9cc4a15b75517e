package dev.authz.boot;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;

/** The policy in force and its sources use no servlet or Spring MVC type, not even through other types of authz. */
class PolicyWithoutServletsTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.authz");

    @ParameterizedTest
    @ValueSource(strings = {"dev.authz.boot.policy", "dev.authz.boot.source"})
    void theRoomReachesNoServletType(String room) {
        List<JavaClass> types = PRODUCT.stream()
                .filter(type -> (type.getPackageName() + ".").startsWith(room + "."))
                .toList();
        assertThat(types).isNotEmpty();
        assertThat(waysToServlets(types)).isEmpty();
    }

    @Test
    void theSearchFindsServletTypesBehindOtherTypes() {
        JavaClasses examples = new ClassFileImporter().importClasses(Outer.class, Middle.class, Inner.class);
        assertThat(waysToServlets(List.of(examples.get(Outer.class))))
                .containsExactlyInAnyOrder(
                        "Outer -> Middle -> Inner -> HttpServletRequest",
                        "Outer -> Middle -> Inner -> HandlerMapping",
                        "Outer -> Middle -> Inner -> HandlerMethod",
                        "Outer -> Middle -> Inner -> WebApplicationContext",
                        "Outer -> Middle -> Inner -> FilterRegistrationBean");
    }

    record Outer(List<Middle> typeArgument) {}

    interface Middle {
        Inner[] array(Outer cycle);
    }

    interface Inner {
        HandlerMethod find(HttpServletRequest request, List<HandlerMapping> mappings);

        FilterRegistrationBean<?> register(WebApplicationContext context);
    }

    /** Follows the types of authz, and gives the shortest chain to each use of a servlet type. */
    private static Set<String> waysToServlets(Collection<JavaClass> start) {
        Map<JavaClass, String> ways = new HashMap<>();
        start.forEach(type -> ways.put(type, type.getSimpleName()));
        Deque<JavaClass> open = new ArrayDeque<>(start);
        Set<String> found = new TreeSet<>();
        while (!open.isEmpty()) {
            JavaClass type = open.remove();
            for (Dependency use : type.getDirectDependenciesFromSelf()) {
                JavaClass used = use.getTargetClass().getBaseComponentType();
                String way = ways.get(type) + " -> " + used.getSimpleName();
                if (needsServlets(used.getPackageName())) {
                    found.add(way);
                } else if (used.getPackageName().startsWith("dev.authz.") && ways.putIfAbsent(used, way) == null) {
                    open.add(used);
                }
            }
        }
        return found;
    }

    /** Of Spring's web packages only the path patterns are allowed, which core uses and WebFlux shares. */
    private static boolean needsServlets(String packageName) {
        List<String> parts = List.of(packageName.split("\\."));
        return parts.contains("servlet")
                || parts.contains("webmvc")
                || (packageName.startsWith("org.springframework.web.")
                        && !packageName.equals("org.springframework.web.util.pattern"));
    }
}
