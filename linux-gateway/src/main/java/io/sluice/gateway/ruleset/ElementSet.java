package io.sluice.gateway.ruleset;

import io.sluice.go.Direction;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The sets and maps that hold the bearers. All are hashes, so neither a packet nor a change gets slower as they grow.
 *
 * <p>Filters for any port, and for any IPv6 source, have maps of their own. Masking a field to zero in one map would be shorter,
 * but libnftables 1.1 refuses that, and no version can load it again from its own listing.
 */
enum ElementSet {
    UPLINK4(Direction.UPLINK, true, "ip saddr", "ip daddr"),
    UPLINK6(Direction.UPLINK, true, ElementSet.SOURCE_64, "ip6 daddr"),
    DOWNLINK4(Direction.DOWNLINK, true, "ip daddr"),
    DOWNLINK6(Direction.DOWNLINK, true, ElementSet.SOURCE_64, "ip6 daddr"),
    DOWNLINK6_ANY_SOURCE(Direction.DOWNLINK, true, "ip6 daddr"),
    UPLINK4_ANY_PORT(Direction.UPLINK, false, "ip saddr", "ip daddr"),
    UPLINK6_ANY_PORT(Direction.UPLINK, false, ElementSet.SOURCE_64, "ip6 daddr"),
    DOWNLINK4_ANY_PORT(Direction.DOWNLINK, false, "ip daddr"),
    DOWNLINK6_ANY_PORT(Direction.DOWNLINK, false, ElementSet.SOURCE_64, "ip6 daddr"),
    DOWNLINK6_ANY_SOURCE_ANY_PORT(Direction.DOWNLINK, false, "ip6 daddr"),

    /** Counts the packets at open gates, and matches those over the rate. The declared rate is only a template. */
    POLICERS(" counter limit rate over 1 bytes/second burst 1 bytes"),

    /** Counts the packets that were gated or over the rate. */
    DROPS(" counter");

    private static final String SOURCE_64 = "(ip6 saddr & ffff:ffff:ffff:ffff::)";

    /** Null unless it is a map from filters to {@link Marks marks}. */
    final @Nullable Direction direction;

    final boolean hasPort;

    /** The fields of a packet that make a filter's key: its source unless any matches, its destination, its protocol and its port. */
    final String fields;

    final String kind;
    final String type;

    /** An element that no bearer has. The set has been flushed if it is missing. */
    final String sentinelKey;

    final String sentinelValue;

    ElementSet(Direction direction, boolean hasPort, String... addresses) {
        boolean ipv6 = addresses[0].contains("ip6");
        this.direction = direction;
        this.hasPort = hasPort;
        fields = String.join(" . ", addresses) + " . meta l4proto" + (hasPort ? " . th dport" : "");
        kind = "map";
        type = (ipv6 ? "ipv6_addr . " : "ipv4_addr . ").repeat(addresses.length) + "inet_proto"
                + (hasPort ? " . inet_service" : "") + " : classid;";
        sentinelKey = (ipv6 ? ":: . " : "0.0.0.0 . ").repeat(addresses.length) + "255" + (hasPort ? " . 0" : "");
        sentinelValue = " : " + Marks.text(0);
    }

    ElementSet(String statements) {
        direction = null;
        hasPort = false;
        fields = "";
        kind = "set";
        type = "classid;" + statements + ";";
        sentinelKey = Marks.text(0);
        sentinelValue = statements;
    }

    String nameIn(int generation) {
        return name().toLowerCase(Locale.ROOT) + "_" + generation;
    }
}
