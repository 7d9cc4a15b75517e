package dev.authz.boot.source.internal;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Decodes a file by its byte-order mark, or else as UTF-8. It never guesses a code page. */
public final class FileText {
    private FileText() {}

    /** Returns the text with LF line ends, or throws IllegalArgumentException with the cause and remedy. */
    public static String decode(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        Charset charset = start.startsWith("fffe")
                ? StandardCharsets.UTF_16LE
                : start.startsWith("feff") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
        ByteBuffer in = ByteBuffer.wrap(bytes);
        boolean valid = isValid(in, charset);
        String text = new String(bytes, 0, in.position(), charset);
        if (text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException(
                    "The file has NUL characters, as UTF-16 without a byte-order mark or UTF-32 would. Save it as UTF-8.");
        }
        if (!valid) {
            throw new IllegalArgumentException(
                    "Line " + (text.chars().filter(c -> c == '\n').count() + 1) + " is not valid " + charset
                            + ", so the file is cut short or in another encoding, such as GBK or Windows-1252. Save it as UTF-8.");
        }
        return (text.startsWith("\ufeff") ? text.substring(1) : text).replace("\r\n", "\n");
    }

    /** Reads up to the first invalid byte, through a small buffer since a whole one would take twice the file's size. */
    private static boolean isValid(ByteBuffer in, Charset charset) {
        CharsetDecoder decoder = charset.newDecoder();
        CharBuffer scratch = CharBuffer.allocate(8192);
        CoderResult result;
        do {
            result = decoder.decode(in, scratch.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }
}
