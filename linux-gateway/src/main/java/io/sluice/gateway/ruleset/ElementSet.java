package io.sluice.gateway.ruleset;

import java.util.Locale;

/** The sets and maps that hold the bearers. All are hashes, so neither a packet nor a change gets slower as they grow. */
enum ElementSet {
    /** From the UE, the far end, the protocol and the destination port to a {@link Marks mark}. */
    UPLINK4("map", "ipv4_addr . ipv4_addr . inet_proto . inet_service : mark;", "0.0.0.0 . 0.0.0.0 . 255 . 0", " : 0"),
    /** As on IPv4, with the UE's /64. */
    UPLINK6("map", "ipv6_addr . ipv6_addr . inet_proto . inet_service : mark;", ":: . :: . 255 . 0", " : 0"),
    /** From the UE, the protocol and the destination port. */
    DOWNLINK4("map", "ipv4_addr . inet_proto . inet_service : mark;", "0.0.0.0 . 255 . 0", " : 0"),
    /** From the UE, the far end's /64 or {@code ::}, the protocol and the destination port. */
    DOWNLINK6("map", "ipv6_addr . ipv6_addr . inet_proto . inet_service : mark;", ":: . :: . 255 . 0", " : 0"),
    /** Counts the packets at open gates, and matches those over the rate. The declared rate is only a template. */
    POLICERS("set", "mark; counter limit rate over 1 bytes/second;", "0", ""),
    /** Counts the packets that were gated or over the rate. */
    DROPS("set", "mark; counter;", "0", "");

    final String kind;
    final String type;

    /** An element that no bearer has. The set has been flushed if it is missing. */
    final String sentinelKey;

    final String sentinelValue;

    ElementSet(String kind, String type, String sentinelKey, String sentinelValue) {
        this.kind = kind;
        this.type = type;
        this.sentinelKey = sentinelKey;
        this.sentinelValue = sentinelValue;
    }

    String nameIn(int generation) {
        return name().toLowerCase(Locale.ROOT) + "_" + generation;
    }
}
