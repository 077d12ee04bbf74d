package io.sluice.ggsn;

/** A rate for each direction, in bit/s. */
public record BitRates(long uplink, long downlink) {
    static final BitRates ZERO = new BitRates(0, 0);

    public BitRates {
        if (uplink < 0 || downlink < 0) {
            throw new IllegalArgumentException("a bit rate cannot be negative: " + uplink + "/" + downlink);
        }
    }

    BitRates atMost(BitRates limit) {
        return new BitRates(Math.min(uplink, limit.uplink), Math.min(downlink, limit.downlink));
    }

    boolean exceeds(BitRates limit) {
        return uplink > limit.uplink || downlink > limit.downlink;
    }

    @Override
    public String toString() {
        return uplink + "/" + downlink;
    }
}
