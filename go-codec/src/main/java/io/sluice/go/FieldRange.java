package io.sluice.go;

/** Checks that numbers fit their fields on the wire. */
final class FieldRange {
    static final int UNSIGNED_16 = 0xFFFF;
    static final long UNSIGNED_32 = 0xFFFF_FFFFL;

    private FieldRange() {}

    static void check(String name, long value, long max) {
        if (value < 0 || value > max) {
            throw new IllegalArgumentException(name + " " + value + " is outside 0 to " + max);
        }
    }
}
