package io.sluice.ggsn;

/** The QoS of a PDP context, as a UE requests it or as the GGSN grants it. */
public record UmtsQos(TrafficClass trafficClass, BitRates maximum, BitRates guaranteed) {
    public UmtsQos {
        if (guaranteed.exceeds(maximum)) {
            throw new IllegalArgumentException(
                    "the guaranteed bit rate " + guaranteed + " is above the maximum " + maximum);
        }
        if (!trafficClass.isRealTime() && guaranteed.exceeds(BitRates.ZERO)) {
            throw new IllegalArgumentException("only conversational and streaming bearers have a guaranteed bit rate");
        }
    }

    /** These maximum bit rates, all of them guaranteed if the class is real-time. */
    public static UmtsQos of(TrafficClass trafficClass, long uplink, long downlink) {
        BitRates rates = new BitRates(uplink, downlink);
        return new UmtsQos(trafficClass, rates, trafficClass.isRealTime() ? rates : BitRates.ZERO);
    }

    boolean isZero() {
        return !maximum.exceeds(BitRates.ZERO);
    }
}
