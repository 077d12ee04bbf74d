package io.sluice.go;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;

/** Builds IP addresses from their bytes. */
final class Addresses {
    private Addresses() {}

    /** An address of 4 or 16 bytes. An IPv4-mapped address stays IPv6, unlike with InetAddress.getByAddress. */
    static InetAddress of(byte[] bytes) {
        try {
            return bytes.length == 16 ? Inet6Address.getByAddress(null, bytes, -1) : InetAddress.getByAddress(bytes);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("an IP address is 4 or 16 bytes, not " + bytes.length, e);
        }
    }

    static int size(InetAddress address) {
        return address instanceof Inet4Address ? 4 : 16;
    }
}
