package io.sluice.go;

/** The authorized QoS classes, highest first (TS 29.207 4.3.1.1.1). */
public enum QosClass {
    A,
    B,
    C,
    D,
    E,
    F
}
