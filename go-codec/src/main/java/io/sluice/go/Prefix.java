package io.sluice.go;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.Arrays;

/** The addresses of one family that share their first {@code length} bits with {@code address}. */
public record Prefix(InetAddress address, int length) {
    private static final Prefix ANY_IPV4 = new Prefix(Addresses.of(new byte[4]), 0);
    private static final Prefix ANY_IPV6 = new Prefix(Addresses.of(new byte[16]), 0);

    public Prefix {
        FieldRange.check("prefix length", length, 8L * Addresses.size(address));
    }

    /** Every address of the given one's family. */
    public static Prefix any(InetAddress sameFamilyAs) {
        return sameFamilyAs instanceof Inet4Address ? ANY_IPV4 : ANY_IPV6;
    }

    public boolean contains(InetAddress candidate) {
        byte[] own = address.getAddress();
        byte[] other = candidate.getAddress();
        int whole = length / 8;
        int rest = length % 8;
        return own.length == other.length
                && Arrays.equals(own, 0, whole, other, 0, whole)
                && (rest == 0 || ((own[whole] ^ other[whole]) & 0xFF) >> (8 - rest) == 0);
    }

    @Override
    public String toString() {
        return NetUtil.toAddressString(address) + "/" + length;
    }
}
