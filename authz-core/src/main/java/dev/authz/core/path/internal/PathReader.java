package dev.authz.core.path.internal;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/**
 * Turns a raw request path into the one decoded path that rules match, or refuses it.
 *
 * @param allowSemicolon whether to accept matrix parameters, which are then left out as Spring MVC leaves them out
 * @param allowEncodedPercent whether to accept {@code %25}, which is then decoded once
 */
public record PathReader(boolean allowSemicolon, boolean allowEncodedPercent) {
    public static final PathReader STRICT = new PathReader(false, false);

    private static final String DOUBLE_SLASH = "a double slash";
    private static final String SEMICOLON = "a semicolon";
    // Bits that say of a character whether it needs care always, needs it after a slash, and is a slash.
    private static final int ALWAYS = 1;
    private static final int AFTER_SLASH = 2;
    private static final int SLASH = AFTER_SLASH << 1;
    private static final byte[] CARE = new byte[256];

    static {
        for (int c = 0; c < CARE.length; c++) {
            if (c < ' ' || c > '~' || "%;\\?#".indexOf(c) >= 0) {
                CARE[c] = ALWAYS;
            }
        }
        CARE['/'] = AFTER_SLASH | SLASH;
        CARE['.'] = AFTER_SLASH;
    }

    /**
     * Reads a path without its query. A plain one is returned as it is, with nothing allocated.
     *
     * @throws AmbiguousPathException if it could be read in two ways
     */
    public String read(String raw) {
        int length = raw.length();
        if (length == 0) {
            return "/";
        }
        if (raw.charAt(0) != '/') {
            throw new AmbiguousPathException("no leading slash");
        }
        // No branch depends on a character, since the processor would guess wrong at each slash.
        int care = 0;
        int previous = 0;
        for (int i = 0; i < length; i++) {
            char c = raw.charAt(i);
            int bits = CARE[c & 0xFF];
            care |= (c >>> 8) | (bits & (ALWAYS | (previous >>> 1)));
            previous = bits;
        }
        return care == 0 ? raw : readWithCare(raw);
    }

    private String readWithCare(String raw) {
        // Whoever serves the request would cut the path there.
        if (raw.indexOf('?') >= 0 || raw.indexOf('#') >= 0) {
            throw new AmbiguousPathException("a ? or # that is not encoded");
        }
        StringBuilder path = new StringBuilder(raw.length());
        String[] segments = raw.substring(1).split("/", -1);
        for (int i = 0; i < segments.length; i++) {
            String segment = segments[i];
            int parameters = segment.indexOf(';');
            if (parameters >= 0) {
                if (!allowSemicolon || parameters == 0) {
                    throw new AmbiguousPathException(SEMICOLON);
                }
                decode(segment.substring(parameters));
                segment = segment.substring(0, parameters);
            }
            if (segment.isEmpty() && i < segments.length - 1) {
                throw new AmbiguousPathException(DOUBLE_SLASH);
            }
            if (segment.equals(".") || segment.equals("..")) {
                throw new AmbiguousPathException("a dot segment");
            }
            path.append('/').append(decode(segment));
        }
        return path.toString();
    }

    private String decode(String segment) {
        StringBuilder text = new StringBuilder(segment.length());
        int i = 0;
        while (i < segment.length()) {
            if (segment.charAt(i) != '%') {
                text.append(segment.charAt(i++));
                continue;
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            for (; i < segment.length() && segment.charAt(i) == '%'; i += 3) {
                bytes.write(escapedByte(segment, i));
            }
            text.append(utf8(bytes.toByteArray()));
        }
        text.codePoints().forEach(PathReader::checkCharacter);
        return text.toString();
    }

    private int escapedByte(String segment, int percent) {
        if (percent + 2 >= segment.length()
                || !HexFormat.isHexDigit(segment.charAt(percent + 1))
                || !HexFormat.isHexDigit(segment.charAt(percent + 2))) {
            throw new AmbiguousPathException("a malformed percent escape");
        }
        int value = HexFormat.fromHexDigits(segment, percent + 1, percent + 3);
        String kind = switch (value) {
            case '/' -> "an encoded slash";
            case '.' -> "an encoded dot";
            case '%' -> allowEncodedPercent ? null : "an encoded percent sign";
            case ';' -> allowSemicolon ? null : SEMICOLON;
            default -> null;
        };
        if (kind != null) {
            throw new AmbiguousPathException(kind);
        }
        return value;
    }

    private static CharSequence utf8(byte[] bytes) {
        try {
            return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
        } catch (CharacterCodingException e) {
            throw new AmbiguousPathException("invalid UTF-8");
        }
    }

    private static void checkCharacter(int c) {
        if (c == '\\') {
            throw new AmbiguousPathException("a backslash");
        }
        if (isControl(c)) {
            throw new AmbiguousPathException("a control character");
        }
        if (Character.getType(c) == Character.SURROGATE) {
            throw new AmbiguousPathException("invalid UTF-8");
        }
    }

    static boolean isControl(int c) {
        return Character.isISOControl(c) || c == 0x2028 || c == 0x2029;
    }
}
