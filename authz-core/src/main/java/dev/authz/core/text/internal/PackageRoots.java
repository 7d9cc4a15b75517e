package dev.authz.core.text.internal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Tells one author's classes from another's by the start of the package name, such as {@code com.example}. */
public final class PackageRoots {
    // Under these, the next name still tells one project from another.
    private static final Pattern ROOT = Pattern.compile(
            "(org\\.(springframework|apache|eclipse)|(io|com)\\.github|com\\.google|dev\\.authz)\\.[^.]+|[^.]*(\\.[^.]+)?");
    private static final Map<String, String> ROOTS = new ConcurrentHashMap<>();

    private PackageRoots() {}

    public static String of(String packageName) {
        return ROOTS.computeIfAbsent(
                packageName,
                name -> ROOT.matcher(name).results().findFirst().orElseThrow().group());
    }

    /** Whether the type lies under the root of this package. */
    public static boolean covers(String packageName, Class<?> type) {
        String root = of(packageName);
        String other = type.getPackageName();
        return other.startsWith(root) && (other.length() == root.length() || other.charAt(root.length()) == '.');
    }

    /** Whether it is the JDK's or of a Jakarta API. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean isPlatform(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null
                || loader == ClassLoader.getPlatformClassLoader()
                || type.getName().startsWith("jakarta.");
    }
}
