package io.sluice.gateway.ruleset;

import io.sluice.ggsn.TrafficClass;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.QosClass;
import java.util.Locale;

/** The DSCP and the queue of a packet that passes an open gate. */
enum Treatment {
    VOICE(QosClass.A, LinkQueue.VOICE),
    A(QosClass.A, LinkQueue.VIDEO),
    B(QosClass.B, LinkQueue.VIDEO),
    C(QosClass.C, LinkQueue.SIGNALING),
    D(QosClass.D, LinkQueue.DATA),
    E(QosClass.E, LinkQueue.DATA),
    F(QosClass.F, LinkQueue.DATA);

    /** Go does not say what a bearer carries, and voice and video share class A. So the rate tells them apart, in bit/s. */
    private static final long HIGHEST_VOICE_RATE = 200_000;

    final LinkQueue queue;
    private final QosClass qosClass;

    Treatment(QosClass qosClass, LinkQueue queue) {
        this.qosClass = qosClass;
        this.queue = queue;
    }

    static Treatment of(DirectionPolicy policy) {
        return policy.qosClass() == QosClass.A && policy.bitRate() <= HIGHEST_VOICE_RATE
                ? VOICE
                : valueOf(policy.qosClass().name());
    }

    /** The class's per-hop behavior (TS 29.207 4.3.1.1.1), as nftables names its code point. */
    String dscp() {
        String phb = TrafficClass.of(qosClass).phb();
        return phb.equals("BE") ? "cs0" : phb.toLowerCase(Locale.ROOT);
    }
}
