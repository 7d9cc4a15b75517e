package dev.authz.core.rule.internal;

import dev.authz.core.text.internal.Text;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;

/** A digest of each pattern with its methods and requirement, side by side, so that two long lists are told apart without visiting their rules. */
public final class Fingerprints {
    private static final int BYTES = 16;

    private final byte[] digests;

    Fingerprints(List<RuleEntry> entries) {
        this.digests = new byte[BYTES * entries.size()];

        String ofRule = "";
        int previousRule = -1;
        for (RuleEntry entry : entries) {
            if (entry.rule().number() != previousRule) {
                previousRule = entry.rule().number();
                ofRule = digestOf(entry.rule());
            }
            byte[] digest = digestOf(ofRule + entry.methods() + entry.pattern().text());
            System.arraycopy(digest, 0, digests, BYTES * entry.position(), BYTES);
        }
    }

    private static String digestOf(CompiledRule rule) {
        Shorthand shorthand = rule.draft().shorthand();
        StringBuilder text =
                new StringBuilder(shorthand == null || shorthand.condition() == null ? "" : shorthand.text());
        for (String part : rule.asWritten()) {
            text.append(' ').append(part.length()).append(' ').append(part);
        }
        return HexFormat.of().formatHex(digestOf(text.toString()));
    }

    /** Of its chars, since an encoding would merge those that it cannot write. */
    private static byte[] digestOf(String text) {
        ByteBuffer chars = ByteBuffer.allocate(2 * text.length());
        chars.asCharBuffer().put(text);
        return Text.sha256(chars.array());
    }

    /** Equal for entries that match the same requests and that one engine decides alike. */
    public ByteBuffer of(int position) {
        return ByteBuffer.wrap(digests, BYTES * position, BYTES);
    }
}
