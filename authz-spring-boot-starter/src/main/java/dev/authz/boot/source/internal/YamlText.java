package dev.authz.boot.source.internal;

import dev.authz.core.text.internal.Limits;
import java.io.Reader;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.YAMLException;

/** Feeds a document to SnakeYAML, whose time grows with the square of a token's length, and keeps tokens short. */
final class YamlText extends Reader {
    static final int LONGEST_TOKEN = 256 * 1024;
    static final String TOO_LONG = "A value is longer than the limit of " + Limits.number(LONGEST_TOKEN)
            + " characters. A pattern may have " + Limits.number(Limits.PATTERN_LENGTH) + " and an expression "
            + Limits.number(Limits.EXPRESSION_LENGTH) + "; write many patterns as a list.";

    private static final int SHOWN_OF_LINE = 200;
    // Longer than an expression may be, in case the line is part of one.
    private static final int KEPT_OF_COMMENT = 2 * Limits.EXPRESSION_LENGTH;
    private static final Pattern LONG_COMMENT = Pattern.compile("(?m)^( *+#.{" + KEPT_OF_COMMENT + "}).++");

    private final String text;
    private int position;
    private int progress;
    private int codePointCursor;
    private int charCursor;

    YamlText(String yaml) {
        this.text = LONG_COMMENT.matcher(yaml).replaceAll("$1");
    }

    void noteProgress() {
        progress = position;
    }

    @Override
    public int read(char[] buffer, int offset, int length) {
        int end = Math.min(text.length(), position + length);
        if (end == position) {
            return -1;
        }
        // Some SnakeYAML versions fail on a surrogate pair that two reads share.
        end -= end - position > 1 && Character.isHighSurrogate(text.charAt(end - 1)) ? 1 : 0;
        text.getChars(position, end, buffer, offset);
        int count = end - position;
        for (; position < end; position++) {
            progress = text.charAt(position) == '\n' || text.charAt(position) == '\r' ? position : progress;
        }
        if (position - progress > LONGEST_TOKEN) {
            throw new YAMLException(TOO_LONG);
        }
        return count;
    }

    /** The line from a code point on, if YAML may have dropped part of it as a tag or comment. Indexes only rise. */
    @Nullable
    String suspectLineFrom(int codePointIndex) {
        charCursor = text.offsetByCodePoints(charCursor, codePointIndex - codePointCursor);
        codePointCursor = codePointIndex;
        boolean suspect = text.startsWith("!", charCursor) || text.startsWith("&", charCursor);
        int end = charCursor;
        int limit = Math.min(text.length(), charCursor + SHOWN_OF_LINE);
        for (; end < limit && text.charAt(end) != '\n' && text.charAt(end) != '\r'; end++) {
            suspect |= text.charAt(end) == '#';
        }
        return suspect ? text.substring(charCursor, end) : null;
    }

    @Override
    public void close() {}
}
