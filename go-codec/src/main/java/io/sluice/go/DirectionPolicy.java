package io.sluice.go;

import java.util.List;

/**
 * What a bearer may carry in one direction.
 *
 * @param bitRate in bit/s. Above 2^32 - 1 it travels in kbit/s or Mbit/s, rounded down
 */
public record DirectionPolicy(Direction direction, QosClass qosClass, long bitRate, List<Gate> gates) {
    public DirectionPolicy {
        FieldRange.check("bit rate", bitRate, FieldRange.UNSIGNED_32 * 1_000_000);
        gates = List.copyOf(gates);
    }
}
