package io.sluice.go;

/** The BER tags that Go uses (RFC 3159 3). */
final class Ber {
    static final int INTEGER = 0x02;
    static final int OCTET_STRING = 0x04;
    static final int NULL = 0x05;
    static final int OID = 0x06;
    static final int UNSIGNED_32 = 0x42;

    private Ber() {}
}
