package io.sluice.gateway.ruleset;

import io.sluice.go.Direction;

/**
 * The number that a filter maps to. From its top bit down, it holds the bearer's slot (27 bits), the direction, whether the gate
 * is open, and the {@link Treatment} (3 bits). The rules mask it to find the bearer's policer and counters.
 *
 * <p>A packet carries it from rule to rule as its {@code meta priority}, which nftables types as {@code classid}. Its
 * {@code meta mark} is left to other programs, which route and translate by it.
 */
final class Marks {

    static final int DOWNLINK = 0x10;
    static final int OPEN = 0x08;

    /** Leaves the gate's status and the treatment. */
    static final int VERDICT_MASK = 0x0F;

    /** Leaves the slot and the direction, which name the policer and the counter of gated packets. */
    static final int POLICER_MASK = ~VERDICT_MASK;

    /** Leaves the open bit too, which names the counter of packets over the rate. */
    static final int EXCESS_MASK = POLICER_MASK | OPEN;

    private static final int SLOT_SHIFT = 5;

    private Marks() {}

    static int policer(int slot, Direction direction) {
        return slot << SLOT_SHIFT | (direction == Direction.DOWNLINK ? DOWNLINK : 0);
    }

    static int gated(int slot, Direction direction) {
        return policer(slot, direction);
    }

    static int excess(int slot, Direction direction) {
        return policer(slot, direction) | OPEN;
    }

    @SuppressWarnings("EnumOrdinal") // A restart installs the table afresh.
    static int verdict(Treatment treatment, boolean open) {
        return (open ? OPEN : 0) | treatment.ordinal();
    }

    static boolean isOpen(int mark) {
        return (mark & OPEN) != 0;
    }

    static String text(int mark) {
        return Integer.toHexString(mark >>> Short.SIZE) + ":" + Integer.toHexString(mark & 0xFFFF);
    }
}
