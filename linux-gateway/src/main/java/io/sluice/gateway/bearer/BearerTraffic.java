package io.sluice.gateway.bearer;

import io.sluice.gateway.ruleset.BearerCounts;

/** What one bearer has carried. */
public record BearerTraffic(String gcid, BearerCounts.Traffic uplink, BearerCounts.Traffic downlink) {

    static BearerTraffic of(StoredBearer bearer, boolean polices) {
        BearerCounts counts = bearer.counters().total();
        return new BearerTraffic(
                bearer.gcid(),
                counts.uplink().traffic(polices),
                counts.downlink().traffic(polices));
    }
}
