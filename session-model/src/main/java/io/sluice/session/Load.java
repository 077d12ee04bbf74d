package io.sluice.session;

import java.util.function.LongBinaryOperator;

/** A number of calls, and their rates in bit/s: what a call takes, what is booked in all, or the most that may be. */
public record Load(long calls, long uplink, long downlink) {

    public static final Load NONE = new Load(0, 0, 0);

    /** The highest value of a limit. Sums of rates then stay exact in the arithmetic of Redis's scripts. */
    public static final long HIGHEST_LIMIT = 1_000_000_000_000L;

    /** In place of a limit that is not set. */
    public static final long UNLIMITED = Long.MAX_VALUE;

    public boolean exceeds(Load other) {
        return calls > other.calls || uplink > other.uplink || downlink > other.downlink;
    }

    public Load with(Load other, LongBinaryOperator eachPair) {
        return new Load(
                eachPair.applyAsLong(calls, other.calls),
                eachPair.applyAsLong(uplink, other.uplink),
                eachPair.applyAsLong(downlink, other.downlink));
    }
}
