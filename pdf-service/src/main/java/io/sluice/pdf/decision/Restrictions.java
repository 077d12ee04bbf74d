package io.sluice.pdf.decision;

import io.sluice.go.Authorization;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Gate;
import java.util.Set;

/** Tells the changes that a GGSN must carry out from those that only give the UE more. */
final class Restrictions {
    private Restrictions() {}

    /** Whether going from one authorization to the other closes a gate, drops a filter or lowers a rate or class. */
    static boolean between(Authorization before, Authorization after) {
        return before.directions().stream()
                .anyMatch(had -> after.directions().stream().noneMatch(has -> covers(has, had)));
    }

    private static boolean covers(DirectionPolicy has, DirectionPolicy had) {
        Set<Gate> gates = Set.copyOf(has.gates());
        return has.direction() == had.direction()
                && has.bitRate() >= had.bitRate()
                && has.qosClass().compareTo(had.qosClass()) <= 0
                && had.gates().stream()
                        .allMatch(gate -> gates.contains(gate) || gates.contains(new Gate(gate.filter(), true)));
    }
}
