package dev.authz.boot.unpublished.internal;

import dev.authz.core.analysis.Finding;
import java.util.Objects;
import org.springframework.util.ClassUtils;

/** The libraries whose unpublished parts authz relies on. */
public enum Library {
    SECURITY("Spring Security", "org.springframework.security.core.Authentication"),
    MVC("Spring MVC", "org.springframework.web.util.UrlPathHelper"),
    FRAMEWORK("Spring Framework", "org.springframework.core.task.TaskDecorator"),
    JDBC("Spring JDBC", "org.springframework.jdbc.core.JdbcTemplate"),
    REACTOR("Reactor", "reactor.core.publisher.Flux"),
    COROUTINES("kotlinx-coroutines", "kotlinx.coroutines.reactor.ReactorFlowKt");

    public static final String SECURITY_PACKAGE = "org.springframework.security.";

    private final String title;
    // Any public class of the library, whose package gives the version.
    private final String member;

    Library(String title, String member) {
        this.title = title;
        this.member = member;
    }

    /** Whether the object's class is Spring Security's, so that calling it runs no code of the application's. */
    public static boolean isSpringSecuritys(Object part) {
        return part.getClass().getName().startsWith(SECURITY_PACKAGE);
    }

    /** For a reading without which access could widen. */
    Proof orRefuse(String part, String danger, Proof.Trial trial) {
        return new Proof(Finding.Severity.ERROR, this, part, danger, trial);
    }

    /** For a reading that authz can do without. A failure is logged once. */
    Proof orWarn(String part, String loss, Proof.Trial trial) {
        return new Proof(Finding.Severity.WARNING, this, part, loss, trial);
    }

    String withVersion() {
        ClassLoader loader = Library.class.getClassLoader();
        String version = ClassUtils.isPresent(member, loader)
                ? ClassUtils.resolveClassName(member, loader).getPackage().getImplementationVersion()
                : null;
        return title + " " + Objects.toString(version, "(version unknown)");
    }
}
