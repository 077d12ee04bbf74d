package io.sluice.go;

/** The ports from {@code min} to {@code max}, both included. */
public record PortRange(int min, int max) {
    public static final PortRange ANY = new PortRange(0, FieldRange.UNSIGNED_16);

    public PortRange {
        FieldRange.check("port", max, FieldRange.UNSIGNED_16);
        FieldRange.check("lowest port", min, max);
    }

    public static PortRange of(int port) {
        return new PortRange(port, port);
    }

    public boolean contains(int port) {
        return min <= port && port <= max;
    }

    @Override
    public String toString() {
        return min == max ? Integer.toString(min) : min + "-" + max;
    }
}
