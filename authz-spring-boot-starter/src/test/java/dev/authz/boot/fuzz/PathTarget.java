package dev.authz.boot.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.core.path.internal.AmbiguousPathException;
import dev.authz.core.path.internal.PathReader;
import java.util.List;
import java.util.stream.Collectors;
import org.springframework.http.server.PathContainer;

/** A request path is refused as ambiguous, or is read as Spring MVC reads it. */
public final class PathTarget {
    static final List<String> SEEDS =
            List.of("/a/b.txt", "/a;x=1/b;y", "/%E6%96%87/%25/a%20b/", "/a/../.b//%2e%2F\\", "/文/😀%F0%9F%98%80");

    private static final List<PathReader> READERS = List.of(
            PathReader.STRICT, new PathReader(true, false), new PathReader(false, true), new PathReader(true, true));

    private PathTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String raw = new String(input, UTF_8);
        for (PathReader reader : READERS) {
            String path;
            try {
                path = reader.read(raw);
            } catch (AmbiguousPathException refusal) {
                continue;
            }
            assertThat(path).startsWith("/").isEqualTo(raw.isEmpty() ? "/" : readBySpring(raw));
            assertThat(path).doesNotContain("//", "\\", "\0", "\n");
            assertThat(path + "/").doesNotContain("/./", "/../");
        }
    }

    private static String readBySpring(String raw) {
        return PathContainer.parsePath(raw).elements().stream()
                .map(element -> element instanceof PathContainer.PathSegment segment ? segment.valueToMatch() : "/")
                .collect(Collectors.joining());
    }
}
