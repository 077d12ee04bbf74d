package io.sluice.go;

/**
 * One gate of a gate decision.
 *
 * @param filterRow the instance number under which the authorization installed the gate's filter
 */
public record GateChange(Direction direction, Gate gate, long filterRow) {
    public GateChange {
        if (filterRow < 1 || filterRow > FieldRange.UNSIGNED_32) {
            throw new IllegalArgumentException("instance number " + filterRow + " is outside 1 to 4294967295");
        }
    }
}
