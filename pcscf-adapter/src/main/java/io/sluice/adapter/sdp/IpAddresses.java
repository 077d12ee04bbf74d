package io.sluice.adapter.sdp;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads and writes IP addresses as text. The JDK's reader is no use here: it asks DNS about what it cannot read. */
public final class IpAddresses {
    private static final int V6_GROUPS = 8;

    private IpAddresses() {}

    /** The address of either family, or null if the text is neither. */
    public static @Nullable InetAddress parse(String text) {
        byte[] bytes = text.indexOf(':') < 0 ? v4(text) : v6(bare(text));
        return bytes == null ? null : of(bytes);
    }

    public static boolean isV6(@Nullable InetAddress address) {
        return address instanceof Inet6Address;
    }

    /** An IPv6 address with its last 64 bits clear. */
    public static InetAddress prefix64(InetAddress address) {
        byte[] bytes = address.getAddress();
        Arrays.fill(bytes, 8, bytes.length, (byte) 0);
        return of(bytes);
    }

    /** Dotted for IPv4; for IPv6 the short form of RFC 5952. */
    public static String text(InetAddress address) {
        String full = address.getHostAddress();
        for (int zeros = V6_GROUPS; isV6(address) && zeros > 1; zeros--) {
            String run = ":0".repeat(zeros) + ":";
            int at = (":" + full + ":").indexOf(run);
            if (at >= 0) {
                int after = Math.min(at + run.length() - 1, full.length());
                return full.substring(0, Math.max(0, at - 1)) + "::" + full.substring(after);
            }
        }
        return full;
    }

    private static String bare(String text) {
        String inner = text.startsWith("[") && text.endsWith("]") ? text.substring(1, text.length() - 1) : text;
        int zone = inner.indexOf('%');
        return zone < 0 ? inner : inner.substring(0, zone);
    }

    /** An IPv4-mapped address becomes IPv4, which is how packets to it travel (RFC 4291 2.5.5.2). */
    private static InetAddress of(byte[] bytes) {
        try {
            return InetAddress.getByAddress(bytes);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("an address has 4 or 16 bytes", e);
        }
    }

    private static byte @Nullable [] v4(String text) {
        byte[] bytes = new byte[4];
        int start = 0;
        for (int i = 0; i < bytes.length; i++) {
            int end = i == bytes.length - 1 ? text.length() : text.indexOf('.', start);
            int value = end < 0 ? -1 : digits(text, start, end, 10, 3);
            if (value < 0 || value > 255) {
                return null;
            }
            bytes[i] = (byte) value;
            start = end + 1;
        }
        return bytes;
    }

    private static byte @Nullable [] v6(String text) {
        int gap = text.indexOf("::");
        ByteBuffer head = ByteBuffer.allocate(2 * V6_GROUPS);
        if (gap < 0) {
            return groups(text, head) && !head.hasRemaining() ? head.array() : null;
        }
        ByteBuffer tail = ByteBuffer.allocate(2 * V6_GROUPS);
        boolean valid = text.lastIndexOf('.', gap) < 0
                && groups(text.substring(0, gap), head)
                && groups(text.substring(gap + 2), tail)
                && tail.position() < head.remaining();
        return valid
                ? head.put(head.capacity() - tail.position(), tail.array(), 0, tail.position())
                        .array()
                : null;
    }

    private static boolean groups(String text, ByteBuffer into) {
        for (int start = 0; !text.isEmpty() && start <= text.length(); ) {
            int colon = text.indexOf(':', start);
            if (colon < 0 && text.indexOf('.', start) >= 0) {
                byte[] dotted = v4(text.substring(start));
                if (dotted == null || into.remaining() < dotted.length) {
                    return false;
                }
                into.put(dotted);
                return true;
            }
            int end = colon < 0 ? text.length() : colon;
            int value = digits(text, start, end, 16, 4);
            if (value < 0 || !into.hasRemaining()) {
                return false;
            }
            into.putShort((short) value);
            start = end + 1;
        }
        return true;
    }

    private static int digits(String text, int start, int end, int radix, int most) {
        int value = end > start && end - start <= most ? 0 : -1;
        for (int i = start; i < end && value >= 0; i++) {
            int digit = Character.digit(text.charAt(i), radix);
            value = digit < 0 ? -1 : value * radix + digit;
        }
        return value;
    }
}
