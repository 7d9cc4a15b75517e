package dev.authz.core.text.internal;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import org.springframework.core.NestedExceptionUtils;

/** Makes text from callers and configuration safe to put on one line of a log or report. */
public final class Text {
    private static final int CLIP = 300;

    private Text() {}

    /** Escapes whatever could end the line, move the cursor or reorder what a reader sees. */
    public static String oneLine(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints()
                .forEach(c -> safe.append(isInvisible(c) ? String.format("\\u%04x", c) : Character.toString(c)));
        return safe.toString();
    }

    /** The start of some text, on one line, to quote within a message. */
    public static String clipped(String text) {
        return oneLine(
                text.length() <= CLIP
                        ? text
                        : text.substring(0, Character.isLowSurrogate(text.charAt(CLIP)) ? CLIP - 1 : CLIP) + "...");
    }

    /** Names a failure by its root cause and where that was thrown. A stack trace would print callers' text raw. */
    public static String failure(Throwable failure) {
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
        String thrownAt = Arrays.stream(cause.getStackTrace())
                .filter(frame -> !frame.getClassName().startsWith("java."))
                .findFirst()
                .map(frame -> " at " + frame)
                .orElse("");
        return clipped(cause.toString()) + thrownAt;
    }

    public static String count(int number, String noun) {
        return Limits.number(number) + " " + noun + (number == 1 ? "" : "s");
    }

    public static boolean isInvisible(int c) {
        int type = Character.getType(c);
        return type == Character.CONTROL
                || type == Character.FORMAT
                || type == Character.LINE_SEPARATOR
                || type == Character.PARAGRAPH_SEPARATOR;
    }

    public static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
