package io.sluice.gateway.ruleset;

import io.sluice.go.Authorization;
import java.net.InetAddress;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One bearer's place in a {@link GateTable}. Only that table changes it. */
public final class BearerGates {
    static final int NO_SLOT = 0;

    final InetAddress ue;

    /** Grows with the age of the gateway, so the newer of two bearers has the higher number. */
    long number;

    int slot = NO_SLOT;

    @Nullable
    Authorization authorization;

    /** The packets counted by policers that have since been replaced. */
    long packetsOfEarlierPolicers;

    public BearerGates(InetAddress ue) {
        this.ue = ue;
    }

    public InetAddress ue() {
        return ue;
    }

    /** The mark that this bearer wants for each of its keys. */
    Map<GateKey, Integer> marks() {
        Map<GateKey, Integer> marks = GateKey.allOf(ue, authorization);
        marks.replaceAll((key, verdict) -> Marks.policer(slot, key.direction()) | verdict);
        return marks;
    }
}
