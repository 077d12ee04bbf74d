package io.sluice.go;

import java.util.Arrays;

/**
 * A message as it is being written, big-endian. A decision is hundreds of writes of a byte or two, which cost more in
 * a pooled direct buffer than in an array.
 */
final class MessageBuffer {
    private byte[] bytes;
    private int length;

    MessageBuffer(int expectedLength) {
        bytes = new byte[expectedLength];
    }

    int length() {
        return length;
    }

    /** The backing array, whose first {@link #length} bytes are the message. */
    byte[] array() {
        return bytes;
    }

    MessageBuffer int8(int value) {
        int at = extend(1);
        bytes[at] = (byte) value;
        return this;
    }

    MessageBuffer int16(int value) {
        setInt16(extend(2), value);
        return this;
    }

    MessageBuffer int32(int value) {
        setInt32(extend(4), value);
        return this;
    }

    MessageBuffer bytes(byte[] value) {
        int at = extend(value.length);
        System.arraycopy(value, 0, bytes, at, value.length);
        return this;
    }

    /** Adds zeros up to a multiple of four bytes. */
    void pad() {
        while (length % 4 != 0) {
            int8(0);
        }
    }

    void setInt16(int at, int value) {
        bytes[at] = (byte) (value >> 8);
        bytes[at + 1] = (byte) value;
    }

    void setInt32(int at, int value) {
        setInt16(at, value >> 16);
        setInt16(at + 2, value);
    }

    byte[] copy(int from, int to) {
        return Arrays.copyOfRange(bytes, from, to);
    }

    /** Removes and returns the bytes written from that position on. */
    byte[] cut(int from) {
        byte[] tail = copy(from, length);
        length = from;
        return tail;
    }

    private int extend(int count) {
        int at = length;
        length += count;
        if (length > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * length);
        }
        return at;
    }
}
