package dev.authz.boot.route.internal;

import java.io.File;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.util.StringUtils;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;
import org.springframework.web.servlet.resource.ResourceResolver;
import org.springframework.web.servlet.resource.VersionResourceResolver;
import org.springframework.web.servlet.resource.VersionStrategy;

/** The paths under which the resource handlers serve one and the same file. */
public final class StaticFileAliases {
    /** One folder of one handler, with a name that is the same wherever that folder is mounted. */
    private record Folder(StaticFiles.Mount mount, Resource location, String identity) {}

    private final List<Folder> folders;

    StaticFileAliases(List<StaticFiles.Mount> mounts) {
        this.folders = mounts.stream()
                .flatMap(mount -> mount.handler().getLocations().stream()
                        .map(location -> new Folder(mount, location, identityOf(location, ""))))
                .toList();
    }

    /** The paths of the file that this handler serves for a path, without any version in its name. */
    public Set<String> of(ResourceHttpRequestHandler handler, String path) {
        Set<String> paths = new LinkedHashSet<>();
        for (Folder folder : folders) {
            StaticFiles.Mount mount = folder.mount();
            if (mount.handler().equals(handler) && mount.serves(path)) {
                String requested = path.substring(mount.prefix().length());
                for (String name : withoutVersion(handler, requested)) {
                    Set<String> others = pathsOf(identityOf(folder.location(), name));
                    others.add(mount.prefix() + name);
                    others.remove(path);
                    if (!others.isEmpty() && StaticFiles.is(Resource::isReadable, folder.location(), name)) {
                        paths.addAll(others);
                    }
                }
            }
        }
        return paths;
    }

    private Set<String> pathsOf(String file) {
        return folders.stream()
                .filter(folder -> file.startsWith(folder.identity()))
                .flatMap(folder -> Stream.of(folder.mount().prefix()
                                + file.substring(folder.identity().length()))
                        .filter(folder.mount().pattern()::matches))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static Set<String> withoutVersion(ResourceHttpRequestHandler handler, String name) {
        Set<String> names = new LinkedHashSet<>(List.of(name));
        for (ResourceResolver resolver : handler.getResourceResolvers()) {
            if (resolver instanceof VersionResourceResolver versions) {
                for (VersionStrategy strategy : versions.getStrategyMap().values()) {
                    String version = strategy.extractVersion(name);
                    if (StringUtils.hasLength(version)) {
                        names.add(StringUtils.trimLeadingCharacter(strategy.removeVersion(name, version), '/'));
                    }
                }
            }
        }
        return names;
    }

    /** A name that is equal for two paths to one file. On disk it resolves symbolic links and letter case. */
    private static String identityOf(Resource location, String name) {
        if (location instanceof ClassPathResource onClassPath) {
            return "classpath:" + onClassPath.getPath() + name;
        }
        try {
            if (location.isFile()) {
                return new File(location.getFile(), name).getCanonicalPath().replace(File.separatorChar, '/')
                        + (name.isEmpty() ? "/" : "");
            }
        } catch (IOException notOnDisk) {
            // The description below tells this location from others just as well.
        }
        return location.getDescription() + name;
    }
}
