package dev.authz.boot.actuate.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The source of an application whose handlers reach secured beans in seeded ways. */
final class GeneratedApplication {
    /** One way for a bean to call the next, whose field is next. A certain one leaves no cell open. */
    private record Link(boolean certain, String code) {}

    private static final List<Link> LINKS = Stream.of(
                    "+public void go(boolean f) { next.go(f); }",
                    "+public void go(boolean f) { help(f); } private void help(boolean f) { next.go(f); }",
                    "+public void go(boolean f) { help(next, f); } static void help(NEXT n, boolean f) { n.go(f); }",
                    "+public void go(boolean f) { try { next.go(f); } finally { Math.abs(1); } }",
                    "+public void go(boolean f) { new Job(next).run(f); } record Job(NEXT n) { void run(boolean f) { n.go(f); } }",
                    "+public void go(boolean f) { own(f); } CHECK public void own(boolean f) { next.go(f); }",
                    "+CHECK public void go(boolean f) { next.go(f); }",
                    "+public void go(boolean f) { Math.abs(1); }",
                    "+public void go(boolean f) { try (var in = new java.io.StringReader(\"\")) { next.go(f); } }",
                    "+public void go(boolean f) { try { next.go(f); } catch (IllegalStateException e) { throw e; } }",
                    "-enum Code { NO(HttpStatus.FORBIDDEN); final HttpStatus s; Code(HttpStatus s) { this.s = s; } } public void go(boolean f) { if (f) throw new ResponseStatusException(Code.NO.s); }",
                    "-public void go(boolean f) { if (f) throw new NotOwner(); }",
                    "-static final NotOwner ONCE = new NotOwner(); public void go(boolean f) { if (f) throw ONCE; }",
                    "-final HttpStatus no = HttpStatus.FORBIDDEN; public void go(boolean f) { if (f) throw new ResponseStatusException(no); }",
                    "-public void go(boolean f) { try { next.go(f); } catch (RuntimeException e) { throw new NotOwner(); } }",
                    "-interface Job { void run(); } Job job; void on(Job given) { job = given; } @jakarta.annotation.PostConstruct void init() { on(() -> next.go(true)); } public void go(boolean f) { job.run(); }",
                    "-final org.springframework.util.ConcurrentLruCache<Boolean, String> cache = new org.springframework.util.ConcurrentLruCache<>(0, x -> { this.next.go(x); return \"\"; }); public void go(boolean f) { cache.get(f); }",
                    "-public void go(boolean f) { if (f) next.go(f); }",
                    "-public void go(boolean f) { try { next.go(f); } catch (RuntimeException e) { if (f) throw e; } }",
                    "-public void go(boolean f) { Optional.of(f).filter(x -> x).ifPresent(x -> next.go(x)); }",
                    "-public void go(boolean f) { List.of(f).forEach(next::go); }",
                    "-public void go(boolean f) { List.of(f).forEach(new Consumer<Boolean>() { public void accept(Boolean x) { next.go(x); } }); }",
                    "-final Consumer<Boolean> kept = x -> this.next.go(x); public void go(boolean f) { kept.accept(f); }",
                    "-final Map<String, Runnable> jobs = Map.of(\"a\", () -> this.next.go(true)); public void go(boolean f) { jobs.get(\"a\").run(); }",
                    "-public void go(boolean f) { CompletableFuture.runAsync(() -> next.go(f), task -> new Thread(task).start()).join(); }",
                    "-public void go(boolean f) { SecurityContextHolder.runAs(Authentication.of(\"job\", \"ROLE_USER\"), () -> next.go(f)); }",
                    "-@Secured({\"IS_AUTHENTICATED_FULLY\", \"RUN_AS_X\"}) public void go(boolean f) { next.go(f); }",
                    "-record Told(boolean f) {} @Autowired ApplicationEventPublisher events; public void go(boolean f) { events.publishEvent(new Told(f)); } @EventListener public void on(Told told) { next.go(told.f()); }",
                    "-public void go(boolean f) { try { NEXT.class.getMethod(\"go\", boolean.class).invoke(next, f); } catch (ReflectiveOperationException e) { throw (RuntimeException) e.getCause(); } }",
                    "-public void go(boolean f) { if (f) throw new ResponseStatusException(HttpStatus.FORBIDDEN); next.go(f); }")
            .map(text -> new Link(text.startsWith("+"), text.substring(1)))
            .toList();
    private static final List<String> CHECKS = List.of(
            "@PreAuthorize(\"hasRole('ADMIN')\")",
            "@PreAuthorize(\"!hasRole('ADMIN')\")",
            "@Secured(\"ROLE_USER\")",
            "@PostAuthorize(\"hasAuthority('read')\")",
            "@PreAuthorize(\"hasRole(T(generated.Main).ROLE)\")",
            "@PreAuthorize(\"!hasRole('RUN_AS_X')\")",
            "@PreAuthorize(\"permitAll\")",
            "");

    /** The paths on which every call is certain to be made. */
    final Set<String> certain = new HashSet<>();

    private final StringBuilder source = new StringBuilder("""
        package generated;
        import dev.authz.core.identity.*; import dev.authz.core.method.*; import java.util.*; import java.util.concurrent.*;
        import java.util.function.*; import org.springframework.beans.factory.annotation.*; import org.springframework.context.*;
        import org.springframework.context.annotation.*; import org.springframework.context.event.EventListener; import org.springframework.http.*;
        import org.springframework.stereotype.*; import org.springframework.web.bind.annotation.*; import org.springframework.web.server.*;
        @Configuration(proxyBeanMethods = false) public class Main { public static final String ROLE = "ADMIN";
        static class NotOwner extends RuntimeException {}
        @RestControllerAdvice public static class Advice { @ExceptionHandler(NotOwner.class) @ResponseStatus(HttpStatus.FORBIDDEN) void refuse() {} }
        """);

    GeneratedApplication(Random random, int endpoints) {
        for (int i = 0; i < endpoints; i++) {
            String path = "/" + pick(random, List.of("open", "members", "admin")) + "/" + i;
            boolean sure = true;
            String next = bean(random, "Leaf" + i, "CHECK public void go(boolean f) {}", "");
            for (int depth = random.nextInt(4); depth > 0; depth--) {
                Link link = pick(random, LINKS);
                sure &= link.certain();
                next = bean(random, "Link" + i + "x" + depth, "@Autowired NEXT next; " + link.code(), next);
            }
            source.append(
                    "@RestController public static class Web%d { @Autowired %s next; @GetMapping(\"%s\") public void get(@RequestParam(\"f\") boolean f) { next.go(f); } }\n"
                            .formatted(i, next, path));
            if (sure) {
                certain.add(path);
            }
        }
        source.append("}");
    }

    /** Returns the type by which others know the bean. */
    private String bean(Random random, String name, String members, String next) {
        boolean behindInterface = random.nextBoolean();
        source.append(
                "public interface I%1$s { void go(boolean f); } @Component public static class %1$s implements I%1$s { %2$s }\n"
                        .formatted(name, members.replace("NEXT", next).replace("CHECK", pick(random, CHECKS))));
        return behindInterface ? "I" + name : name;
    }

    private static <T> T pick(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    URLClassLoader compileInto(Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("Main.java"), source);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                System.getProperty("java.class.path"),
                                "-d",
                                folder.toString(),
                                file.toString()))
                .isZero();
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
    }
}
