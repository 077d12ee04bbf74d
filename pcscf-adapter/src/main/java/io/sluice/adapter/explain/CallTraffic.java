package io.sluice.adapter.explain;

/** What a gateway has counted for a call, over all its bearers. */
public record CallTraffic(DirectionTraffic uplink, DirectionTraffic downlink) {

    public static final CallTraffic NONE =
            new CallTraffic(new DirectionTraffic(0, 0, 0, 0), new DirectionTraffic(0, 0, 0, 0));

    /** The packets and bytes that passed, with their IP headers, and the packets that met a closed gate or were over the rate. */
    public record DirectionTraffic(long packets, long bytes, long gated, long policed) {
        DirectionTraffic plus(DirectionTraffic other) {
            return new DirectionTraffic(
                    packets + other.packets, bytes + other.bytes, gated + other.gated, policed + other.policed);
        }
    }

    public CallTraffic plus(CallTraffic other) {
        return new CallTraffic(uplink.plus(other.uplink), downlink.plus(other.downlink));
    }
}
