package io.sluice.go;

import java.nio.ByteBuffer;

/** The GGSN's name for one request state, unique on its connection (RFC 2748 2.2.1). */
public record Handle(Octets value) {
    /** A handle of four bytes. */
    public static Handle of(int number) {
        return new Handle(new Octets(ByteBuffer.allocate(4).putInt(number).array()));
    }

    public String hex() {
        return value.hex();
    }

    @Override
    public String toString() {
        return hex();
    }
}
