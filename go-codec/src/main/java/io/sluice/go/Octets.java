package io.sluice.go;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An immutable string of bytes, compared by content. */
public final class Octets {
    private final byte[] bytes;

    /** Takes ownership of the array. */
    Octets(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Octets of(byte[] bytes) {
        return new Octets(bytes.clone());
    }

    /** Reads hex digits of either case, or throws {@link IllegalArgumentException}. */
    public static Octets ofHex(String hex) {
        return new Octets(HexFormat.of().parseHex(hex));
    }

    public byte[] toByteArray() {
        return bytes.clone();
    }

    public int length() {
        return bytes.length;
    }

    /** The bytes as upper-case hex digits. */
    public String hex() {
        return HexFormat.of().withUpperCase().formatHex(bytes);
    }

    /** The bytes themselves, for reading only. */
    byte[] array() {
        return bytes;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Octets that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        // Arrays.hashCode multiplies by 31, which makes handles from a counter collide eightfold.
        int hash = bytes.length;
        for (byte octet : bytes) {
            hash = hash * 257 + (octet & 0xFF);
        }
        return hash;
    }

    @Override
    public String toString() {
        return hex();
    }
}
