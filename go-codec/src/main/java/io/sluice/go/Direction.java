package io.sluice.go;

/** Which way packets travel: uplink is from the UE. */
public enum Direction {
    UPLINK,
    DOWNLINK
}
