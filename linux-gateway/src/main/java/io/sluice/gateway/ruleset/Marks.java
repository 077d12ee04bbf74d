package io.sluice.gateway.ruleset;

import io.sluice.go.Direction;
import io.sluice.go.QosClass;

/**
 * The packet mark that a filter maps to. From its top bit down, it holds the bearer's slot (27 bits), the direction,
 * whether the gate is open, and the QoS class (3 bits). The rules mask it to find the bearer's policer and counters.
 */
final class Marks {
    static final int DOWNLINK = 0x10;
    static final int OPEN = 0x08;

    /** Leaves the gate's status and the class. */
    static final int VERDICT_MASK = 0x0F;

    /** Leaves the slot and the direction. */
    static final int POLICER_MASK = ~VERDICT_MASK;

    /** Leaves the slot, which names the counter of gated packets. */
    static final int GATED_MASK = ~0x1F;

    /** Leaves the slot and the open bit, which name the counter of packets over the rate. */
    static final int EXCESS_MASK = GATED_MASK | OPEN;

    private static final int SLOT_SHIFT = 5;

    private Marks() {}

    static int gated(int slot) {
        return slot << SLOT_SHIFT;
    }

    static int excess(int slot) {
        return gated(slot) | OPEN;
    }

    static int policer(int slot, Direction direction) {
        return gated(slot) | (direction == Direction.DOWNLINK ? DOWNLINK : 0);
    }

    @SuppressWarnings("EnumOrdinal") // A restart installs the table afresh.
    static int verdict(QosClass qosClass, boolean open) {
        return (open ? OPEN : 0) | qosClass.ordinal();
    }

    static boolean isOpen(int mark) {
        return (mark & OPEN) != 0;
    }
}
