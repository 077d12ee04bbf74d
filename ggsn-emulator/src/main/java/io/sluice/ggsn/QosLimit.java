package io.sluice.ggsn;

import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;

/** The most that a PDP context may have: the translation of an "Authorized QoS" (TS 29.207 4.3.1.1.1). */
record QosLimit(TrafficClass trafficClass, BitRates rates) {
    static QosLimit of(Authorization authorization) {
        TrafficClass highest = TrafficClass.BACKGROUND;
        long uplink = 0;
        long downlink = 0;
        for (DirectionPolicy policy : authorization.directions()) {
            TrafficClass allowed = TrafficClass.of(policy.qosClass());
            highest = allowed.outranks(highest) ? allowed : highest;
            if (policy.direction() == Direction.UPLINK) {
                uplink = policy.bitRate();
            } else {
                downlink = policy.bitRate();
            }
        }
        return new QosLimit(highest, new BitRates(uplink, downlink));
    }

    /** What a UE gets that asks for whatever is allowed. */
    UmtsQos ceiling() {
        return UmtsQos.of(trafficClass, rates.uplink(), rates.downlink());
    }

    boolean allows(UmtsQos qos) {
        return downgrade(qos).equals(qos);
    }

    /** The limit bounds the guaranteed bit rate of a real-time bearer, and the maximum bit rate of any other. */
    UmtsQos downgrade(UmtsQos qos) {
        TrafficClass granted = qos.trafficClass().outranks(trafficClass) ? trafficClass : qos.trafficClass();
        return granted.isRealTime()
                ? new UmtsQos(granted, qos.maximum(), qos.guaranteed().atMost(rates))
                : new UmtsQos(granted, qos.maximum().atMost(rates), BitRates.ZERO);
    }
}
