package dev.authz.boot.source;

/** The version that a document was based on is not the latest. Nothing was stored. */
public final class PublishConflictException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public PublishConflictException(long basedOn) {
        super(
                "Version " + basedOn
                        + " is not the latest, so somebody else has published meanwhile. Read the latest version, make the change on that, and publish again.");
    }
}
