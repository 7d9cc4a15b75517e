package dev.authz.core.path.internal;

/** A request path that could be read in two ways. */
public final class AmbiguousPathException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String kind;

    public AmbiguousPathException(String kind) {
        super("The path is ambiguous: it contains " + kind, null, false, false);
        this.kind = kind;
    }

    /** What the path contains, such as "a double slash". */
    public String kind() {
        return kind;
    }
}
