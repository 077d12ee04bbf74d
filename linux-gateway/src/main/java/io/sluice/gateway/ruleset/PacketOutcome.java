package io.sluice.gateway.ruleset;

import java.util.Locale;

/** What can become of a forwarded packet in one direction. The table has a counter of each name. */
public enum PacketOutcome {
    /** It went through an open gate. */
    PASSED,
    /** It met a closed gate. */
    GATED,
    /** It was over its bearer's rate, and was dropped unless policing is off. */
    OVER_RATE,
    /** It matched no filter, and is an ICMP error or belongs to an allowed service. */
    ALLOWED,
    /** It matched nothing, and was dropped unless such packets pass. */
    UNMATCHED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
