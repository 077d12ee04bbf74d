package io.sluice.adapter.sdp;

import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads and writes IP addresses as text. The JDK's reader is no use here: it asks DNS about what it cannot read. */
public final class IpAddresses {
    private static final Pattern DOTTED_ENDING = Pattern.compile("(?<=:)[0-9]+\\.[0-9.]+(?=$|[%\\]])");

    private IpAddresses() {}

    /** The address of either family, or null if the text is neither. */
    public static @Nullable InetAddress parse(String text) {
        byte[] bytes = NetUtil.createByteArrayFromIpAddressString(text.indexOf(':') < 0 ? text : withHexEnding(text));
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

    /** Whether the two are of one host. An IPv6 host has its whole /64. */
    public static boolean isSameHost(InetAddress one, InetAddress other) {
        return (isV6(one) && isV6(other)) ? prefix64(one).equals(prefix64(other)) : one.equals(other);
    }

    /** Dotted for IPv4; for IPv6 the short form of RFC 5952. */
    public static String text(InetAddress address) {
        return NetUtil.toAddressString(address);
    }

    /** Netty reads a dotted ending only in IPv4-mapped addresses. RFC 4291 2.2 allows it in any, and NAT64 uses it. */
    private static String withHexEnding(String text) {
        Matcher dotted = DOTTED_ENDING.matcher(text);
        byte[] v4 = dotted.find() ? NetUtil.createByteArrayFromIpAddressString(dotted.group()) : null;
        return v4 == null ? text : dotted.replaceFirst("%02x%02x:%02x%02x".formatted(v4[0], v4[1], v4[2], v4[3]));
    }

    /** An IPv4-mapped address becomes IPv4, which is how packets to it travel (RFC 4291 2.5.5.2). */
    private static InetAddress of(byte[] bytes) {
        try {
            return InetAddress.getByAddress(bytes);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("an address has 4 or 16 bytes", e);
        }
    }

    /** The same text for all the addresses of one host: on IPv6, that of its /64. */
    public static String host(InetAddress address) {
        return text(isV6(address) ? prefix64(address) : address);
    }
}
