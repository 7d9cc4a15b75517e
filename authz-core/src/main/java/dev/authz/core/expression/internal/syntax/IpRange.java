package dev.authz.core.expression.internal.syntax;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** An IPv4 or IPv6 address or CIDR range. Only literals are read, so no name is ever looked up. */
public final class IpRange {
    private static final String OCTET = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    private static final Pattern IPV4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");
    private static final Pattern IPV6 = Pattern.compile("[0-9a-fA-F]{0,4}:[0-9a-fA-F:.]{1,44}");
    private static final int MAPPED_PREFIX_BITS = 96;

    private final byte[] network;
    private final int bits;

    private IpRange(byte[] network, int bits) {
        this.network = network;
        this.bits = bits;
    }

    public static IpRange parse(String text) {
        int slash = text.indexOf('/');
        String address = slash < 0 ? text : text.substring(0, slash);
        byte[] network = bytesOf(address);
        int most = network.length * Byte.SIZE;
        if (slash < 0) {
            return new IpRange(network, most);
        }
        String length = text.substring(slash + 1);
        // The JDK reads ::ffff:a.b.c.d as IPv4, so its prefix length must shrink to match.
        int skipped = network.length == 4 && address.contains(":") ? MAPPED_PREFIX_BITS : 0;
        int bits = length.matches("[0-9]{1,3}") ? Integer.parseInt(length) - skipped : -1;
        if (bits < 0 || bits > most) {
            throw new IllegalArgumentException("The prefix length in " + text + " must be a number from " + skipped
                    + " to " + (most + skipped) + ".");
        }
        return new IpRange(network, bits);
    }

    public byte[] network() {
        return network.clone();
    }

    public int bits() {
        return bits;
    }

    /** Throws for anything but an address, since "not in the range" could grant under a negation. */
    public boolean contains(String remoteAddress) {
        String bare = remoteAddress.startsWith("[") && remoteAddress.endsWith("]")
                ? remoteAddress.substring(1, remoteAddress.length() - 1)
                : remoteAddress;
        int zone = bare.indexOf('%');
        byte[] address = bytesOf(zone < 0 ? bare : bare.substring(0, zone));
        if (address.length != network.length) {
            return false;
        }
        int whole = bits / Byte.SIZE;
        int rest = bits % Byte.SIZE;
        return Arrays.equals(address, 0, whole, network, 0, whole)
                && (rest == 0 || ((address[whole] ^ network[whole]) & 0xff) >> (Byte.SIZE - rest) == 0);
    }

    @SuppressWarnings("AddressSelection") // A literal is exactly one address.
    private static byte[] bytesOf(String address) {
        try {
            if (IPV4.matcher(address).matches()) {
                return InetAddress.getByName(address).getAddress();
            }
            if (IPV6.matcher(address).matches()) {
                // The brackets make the JDK refuse a malformed literal instead of resolving it.
                return InetAddress.getByName("[" + address + "]").getAddress();
            }
        } catch (UnknownHostException e) {
            throw notAnAddress(address);
        }
        throw notAnAddress(address);
    }

    private static IllegalArgumentException notAnAddress(String text) {
        return new IllegalArgumentException("'" + text + "' is not an IP address. Write a literal or a range, such as"
                + " '10.0.0.0/8' or '2001:db8::/32'; names are never looked up.");
    }
}
