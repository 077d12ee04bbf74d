package io.sluice.go;

import java.net.InetSocketAddress;
import java.util.Arrays;

/** Steps through the COPS objects of a message, or the COPS-PR objects within one: both are laid out alike. */
final class ObjectCursor {
    private final byte[] bytes;
    private final int limit;
    private int next;
    private int start;
    private int end;

    private ObjectCursor(byte[] bytes, int from, int limit) {
        this.bytes = bytes;
        this.next = from;
        this.limit = limit;
    }

    /** A cursor before the first object of a whole message. */
    static ObjectCursor of(byte[] message) {
        return new ObjectCursor(message, Cops.MESSAGE_HEADER, message.length);
    }

    /** A cursor before the first object nested in the current one. */
    ObjectCursor inside() {
        return new ObjectCursor(bytes, body(), end);
    }

    /** Moves to the next object, if there is one. */
    boolean advance() {
        if (next >= limit) {
            return false;
        }
        start = next;
        int length = limit - start < Cops.OBJECT_HEADER ? 0 : Cops.unsigned16(bytes, start);
        if (length < Cops.OBJECT_HEADER || length > limit - start) {
            throw GoException.malformed("the object at byte " + start + " has a bad length");
        }
        end = start + length;
        next = start + Cops.padded(length);
        return true;
    }

    int kind() {
        return Cops.unsigned16(bytes, start + 2);
    }

    /** Where the current object's header is in the message. */
    int start() {
        return start;
    }

    byte[] copyBody() {
        return Arrays.copyOfRange(bytes, body(), end);
    }

    BerReader ber() {
        return new BerReader(bytes, body(), end);
    }

    /** The first field of a body made of two 16-bit fields. */
    int high() {
        return word() >>> 16;
    }

    /** The second field of a body made of two 16-bit fields. */
    int low() {
        return word() & 0xFFFF;
    }

    /** A body made of an address of the given size, two reserved bytes and a port (RFC 2748 2.2.13). */
    InetSocketAddress socketAddress(int size) {
        requireBody(size + 4);
        return new InetSocketAddress(
                Addresses.of(Arrays.copyOfRange(bytes, body(), body() + size)), Cops.unsigned16(bytes, end - 2));
    }

    private int word() {
        requireBody(4);
        return Cops.int32(bytes, body());
    }

    private int body() {
        return start + Cops.OBJECT_HEADER;
    }

    private void requireBody(int size) {
        if (end - body() != size) {
            throw GoException.malformed("the object at byte " + start + " should hold " + size + " bytes");
        }
    }
}
