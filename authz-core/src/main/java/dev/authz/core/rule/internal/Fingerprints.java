package dev.authz.core.rule.internal;

import dev.authz.core.text.internal.Text;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;

/** A digest of each pattern with its methods and requirement, side by side, so that two long lists are told apart without visiting their rules. */
public final class Fingerprints {
    private static final int BYTES = 16;

    private final byte[] digests;

    Fingerprints(List<RuleEntry> entries) {
        this.digests = new byte[BYTES * entries.size()];

        String ofRule = "";
        for (RuleEntry entry : entries) {
            if (entry.position() == 0
                    || entries.get(entry.position() - 1).rule().number()
                            != entry.rule().number()) {
                CompiledRule rule = entry.rule();
                StringBuilder text = new StringBuilder(
                        rule.condition() == null
                                ? ""
                                : Objects.requireNonNull(rule.draft().shorthand())
                                        .text());
                rule.asWritten()
                        .forEach(part -> text.append(' ')
                                .append(part.length())
                                .append(' ')
                                .append(part));
                ofRule = HexFormat.of().formatHex(digestOf(text.toString()));
            }
            System.arraycopy(
                    digestOf(ofRule + entry.methods() + entry.pattern().text()),
                    0,
                    digests,
                    BYTES * entry.position(),
                    BYTES);
        }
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
