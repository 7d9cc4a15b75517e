package dev.authz.core.analysis.internal;

import java.util.List;

/** A piece of configuration text and where it was written, such as {@code application.yml:12}. */
public record Located(String text, String place) {
    public static List<String> texts(List<Located> values) {
        return values.stream().map(Located::text).toList();
    }
}
