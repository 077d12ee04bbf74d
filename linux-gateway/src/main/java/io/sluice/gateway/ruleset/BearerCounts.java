package io.sluice.gateway.ruleset;

import java.util.function.LongBinaryOperator;

/** What the kernel has counted for one bearer, in each direction. */
public record BearerCounts(Counters uplink, Counters downlink) {

    public static final BearerCounts NONE = new BearerCounts(Counters.ZERO, Counters.ZERO);

    /**
     * One direction. Bytes include the IP header.
     *
     * @param packets all that met an open gate, those over the rate too
     * @param gated the packets that met a closed gate
     */
    public record Counters(long packets, long bytes, long gated, long excessPackets, long excessBytes) {
        static final Counters ZERO = new Counters(0, 0, 0, 0, 0);

        Counters with(Counters other, LongBinaryOperator each) {
            return new Counters(
                    each.applyAsLong(packets, other.packets),
                    each.applyAsLong(bytes, other.bytes),
                    each.applyAsLong(gated, other.gated),
                    each.applyAsLong(excessPackets, other.excessPackets),
                    each.applyAsLong(excessBytes, other.excessBytes));
        }

        /** Only the part that a policer counts. */
        Counters atOpenGates() {
            return new Counters(packets, bytes, 0, 0, 0);
        }

        public Traffic traffic(boolean polices) {
            // The counters are read one after the other, so during a flood the excess can be ahead.
            return polices
                    ? new Traffic(
                            Math.max(0, packets - excessPackets),
                            Math.max(0, bytes - excessBytes),
                            gated,
                            excessPackets)
                    : new Traffic(packets, bytes, gated, 0);
        }
    }

    /** One direction as users see it: the packets and bytes that passed, and the packets that did not. */
    public record Traffic(long packets, long bytes, long gated, long policed) {}

    BearerCounts with(BearerCounts other, LongBinaryOperator each) {
        BearerCounts result = new BearerCounts(uplink.with(other.uplink, each), downlink.with(other.downlink, each));
        return result.equals(NONE) ? NONE : result; // Shared, to keep an idle bearer small.
    }

    public PacketCounts bothWays(boolean polices) {
        Counters both = uplink.with(downlink, Long::sum);
        Traffic traffic = both.traffic(polices);
        return new PacketCounts(traffic.packets(), traffic.gated(), traffic.policed(), both.excessPackets());
    }
}
