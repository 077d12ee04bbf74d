package io.sluice.go;

/** A filter, and whether the packets it matches may pass (TS 29.207 4.3.1.3). */
public record Gate(Filter filter, boolean open) {}
