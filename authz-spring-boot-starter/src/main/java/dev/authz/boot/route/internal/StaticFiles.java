package dev.authz.boot.route.internal;

import dev.authz.core.expression.internal.Truth;
import dev.authz.core.path.internal.UrlPattern;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.ResourcePatternResolver;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.support.ServletContextResource;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractUrlHandlerMapping;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;
import org.springframework.web.util.UriUtils;

/** The files that Spring MVC's resource handlers serve. */
public final class StaticFiles {
    record Mount(UrlPattern pattern, String prefix, ResourceHttpRequestHandler handler) {
        boolean serves(String path) {
            return path.startsWith(prefix) && pattern.matches(path);
        }

        /** Whether the file for a path that starts with the prefix passes the test in any of the handler's folders. */
        boolean has(String path, Predicate<Resource> test) {
            String name = path.substring(prefix.length());
            return handler.getLocations().stream().anyMatch(location -> is(test, location, name));
        }
    }

    private final ResourcePatternResolver resolver;
    private final List<Mount> mounts = new ArrayList<>();
    private final Supplier<StaticFileAliases> aliases = SingletonSupplier.of(() -> new StaticFileAliases(mounts));
    private final Map<Mount, Optional<List<String>>> listings = new ConcurrentHashMap<>();

    StaticFiles(ResourcePatternResolver resolver, List<HandlerMapping> mappings, String servletPath) {
        this.resolver = resolver;
        for (HandlerMapping mapping : mappings) {
            if (mapping instanceof AbstractUrlHandlerMapping byUrl) {
                byUrl.getHandlerMap().forEach((pattern, handler) -> {
                    if (handler instanceof ResourceHttpRequestHandler files) {
                        Route.of(servletPath + pattern, List.of(), "static files")
                                .map(Route::pattern)
                                .ifPresent(parsed -> mounts.add(new Mount(parsed, prefixOf(parsed.text()), files)));
                    }
                });
            }
        }
    }

    public StaticFileAliases aliases() {
        return aliases.get();
    }

    /** The part of a pattern that a resource handler takes off the path. */
    private static String prefixOf(String pattern) {
        String fixed = pattern.split("[*?{]", -1)[0];
        return fixed.equals(pattern) ? "/" : fixed.substring(0, fixed.lastIndexOf('/') + 1);
    }

    public boolean has(String path) {
        return mounts.stream().anyMatch(mount -> mount.serves(path) && mount.has(path, Resource::isReadable));
    }

    static boolean is(Predicate<Resource> test, Resource location, String name) {
        try {
            return test.test(location.createRelative(name));
        } catch (IOException | IllegalArgumentException notThere) {
            return false;
        }
    }

    /**
     * Whether the pattern matches a file. A folder outside the application may be huge, so it is not listed: it is
     * enough that the pattern's fixed start exists there. If that does not, it still may later.
     */
    public Truth match(UrlPattern pattern, BiPredicate<UrlPattern, UrlPattern> overlap) {
        Truth match = Truth.FALSE;
        for (Mount mount : mounts) {
            if (overlap.test(pattern, mount.pattern())) {
                List<String> files = listings.computeIfAbsent(mount, this::list).orElse(null);
                if (files == null ? startExists(pattern, mount) : files.stream().anyMatch(pattern::matches)) {
                    return Truth.TRUE;
                }
                match = files == null ? Truth.UNKNOWN : match;
            }
        }
        return match;
    }

    private static boolean startExists(UrlPattern pattern, Mount mount) {
        String start = pattern.isLiteral() ? pattern.text() : prefixOf(pattern.text());
        return !start.startsWith(mount.prefix()) || mount.has(start, Resource::exists);
    }

    private Optional<List<String>> list(Mount mount) {
        List<String> paths = new ArrayList<>();
        for (Resource location : mount.handler().getLocations()) {
            String folder = location instanceof ClassPathResource onClassPath
                    ? onClassPath.getPath()
                    : location instanceof ServletContextResource inWebRoot ? inWebRoot.getPath() : null;
            if (folder == null) {
                return Optional.empty();
            }
            try {
                for (Resource file : resolver.getResources(
                        (location instanceof ClassPathResource ? "classpath*:" : "") + folder + "**")) {
                    String name = file instanceof ServletContextResource inWebRoot
                            ? inWebRoot.getPath()
                            : UriUtils.decode(file.getURL().toString(), StandardCharsets.UTF_8);
                    // The folder's name may recur in the URL, so each reading is kept.
                    for (int at = name.indexOf(folder);
                            at >= 0 && at < name.length();
                            at = folder.equals("/") ? -1 : name.indexOf(folder, at + 1)) {
                        paths.add(mount.prefix() + name.substring(at + folder.length()));
                    }
                }
            } catch (IOException | IllegalArgumentException unlistable) {
                return Optional.empty();
            }
        }
        return Optional.of(paths);
    }
}
