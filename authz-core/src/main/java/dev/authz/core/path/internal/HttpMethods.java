package dev.authz.core.path.internal;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Sets of HTTP methods as bits. The lowest bit stands for every method that a rule cannot name. */
public final class HttpMethods {
    public static final List<String> NAMES = List.of(
            "GET",
            "HEAD",
            "POST",
            "PUT",
            "PATCH",
            "DELETE",
            "OPTIONS",
            "TRACE",
            "QUERY",
            "CONNECT",
            "PROPFIND",
            "PROPPATCH",
            "MKCOL",
            "COPY",
            "MOVE",
            "LOCK",
            "UNLOCK");
    public static final int OTHER = 1;
    public static final int GET = 1 << 1;
    public static final int HEAD = 1 << 2;
    public static final int ALL = (2 << NAMES.size()) - 1;

    private static final Map<String, Integer> BITS = new HashMap<>();

    static {
        NAMES.forEach(name -> BITS.put(name, GET << NAMES.indexOf(name)));
    }

    private HttpMethods() {}

    /** The bit for a request's method. Letter case is ignored because recent Spring MVC ignores it. */
    public static int bit(String method) {
        if (method.equals("GET")) {
            return GET;
        }
        Integer bit = BITS.get(method);
        return bit != null ? bit : BITS.getOrDefault(method.toUpperCase(Locale.ROOT), OTHER);
    }

    /** The methods that a rule or mapping with these names governs: all for none, and HEAD along with GET. */
    public static int governedBy(Collection<String> names) {
        int bits = names.isEmpty() ? ALL : 0;
        for (String name : names) {
            bits |= bit(name);
        }
        return (bits & GET) == 0 ? bits : bits | HEAD;
    }

    /** The most everyday of these methods, to name in an example. */
    public static String example(int bits) {
        return NAMES.stream()
                .filter(name -> (bit(name) & bits) != 0)
                .findFirst()
                .orElse("REPORT");
    }
}
