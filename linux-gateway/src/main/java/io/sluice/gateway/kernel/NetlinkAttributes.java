package io.sluice.gateway.kernel;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** A run of netlink attributes, each a length, a type and a value (netlink(7)). */
record NetlinkAttributes(ByteBuffer bytes) {
    private static final int HEADER = 4;
    private static final int NESTED = 0x8000;
    private static final int TYPE_BITS = 0x3FFF;

    static byte[] of(int type, byte[] value) {
        return ByteBuffer.allocate(HEADER + aligned(value.length))
                .order(ByteOrder.nativeOrder())
                .putShort((short) (HEADER + value.length))
                .putShort((short) type)
                .put(value)
                .array();
    }

    static byte[] of(int type, String value) {
        return of(type, (value + '\0').getBytes(US_ASCII));
    }

    static byte[] nested(int type, byte[] inner) {
        return of(type | NESTED, inner);
    }

    static int aligned(int length) {
        return (length + 3) & ~3;
    }

    /** The value of each attribute of this type. */
    List<NetlinkAttributes> all(int type) {
        List<NetlinkAttributes> found = new ArrayList<>();
        ByteBuffer in = bytes.duplicate().order(ByteOrder.nativeOrder());
        for (int at = 0; at + HEADER <= in.limit(); at += aligned(in.getChar(at))) {
            if ((in.getChar(at + 2) & TYPE_BITS) == type) {
                found.add(new NetlinkAttributes(in.slice(at + HEADER, in.getChar(at) - HEADER)));
            }
        }
        return found;
    }

    NetlinkAttributes get(int type) {
        return all(type).stream()
                .findFirst()
                .orElseThrow(() -> new KernelException("the kernel's answer lacks attribute " + type));
    }

    String text() {
        return US_ASCII.decode(bytes.slice(0, bytes.limit() - 1)).toString();
    }

    /** nftables sends numbers in network order, in four or eight bytes. */
    long number() {
        ByteBuffer in = bytes.duplicate().order(ByteOrder.BIG_ENDIAN);
        return in.limit() == Long.BYTES ? in.getLong(0) : Integer.toUnsignedLong(in.getInt(0));
    }

    /** Four bytes in the host's order, as in a link's attributes and in a key that is a packet's priority. */
    int hostNumber() {
        return bytes.duplicate().order(ByteOrder.nativeOrder()).getInt(0);
    }
}
