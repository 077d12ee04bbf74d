package io.sluice.ggsn;

import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.Gate;
import io.sluice.go.GateChange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The user plane: which packets pass, and on which PDP context (TS 29.207 4.3.1.3 and 5.1.6). */
final class GateFunction {
    private GateFunction() {}

    static boolean passes(PdpContext context, Direction direction, Packet packet) {
        if (context.isPolicyControlled()) {
            return gate(context.authorization(), direction, packet)
                    .filter(Gate::open)
                    .isPresent();
        }
        return direction == Direction.UPLINK || context.tft().isEmpty() || matchesTft(context, packet);
    }

    /** Tries the PDF's filters, then the UE's TFTs, then a context with neither; each in the order given. */
    static Optional<PdpContext> routeDownlink(List<PdpContext> contexts, Packet packet) {
        List<PdpContext> others = new ArrayList<>();
        for (PdpContext context : contexts) {
            if (!context.isPolicyControlled()) {
                others.add(context);
                continue;
            }
            Optional<Gate> gate = gate(context.authorization(), Direction.DOWNLINK, packet);
            if (gate.isPresent()) {
                return gate.get().open() ? Optional.of(context) : Optional.empty();
            }
        }
        return others.stream()
                .filter(context -> matchesTft(context, packet))
                .findFirst()
                .or(() -> others.stream()
                        .filter(context -> context.tft().isEmpty())
                        .findFirst());
    }

    /** Whether every gate that a gate decision names is installed. */
    static boolean hasAll(Authorization installed, List<GateChange> changes) {
        for (GateChange change : changes) {
            Filter filter = change.gate().filter();
            if (gates(installed, change.direction()).stream()
                    .noneMatch(gate -> gate.filter().equals(filter))) {
                return false;
            }
        }
        return true;
    }

    private static boolean matchesTft(PdpContext context, Packet packet) {
        return context.tft().stream().anyMatch(packet::matches);
    }

    private static Optional<Gate> gate(Authorization authorization, Direction direction, Packet packet) {
        return gates(authorization, direction).stream()
                .filter(gate -> packet.matches(gate.filter()))
                .findFirst();
    }

    private static List<Gate> gates(Authorization authorization, Direction direction) {
        for (DirectionPolicy policy : authorization.directions()) {
            if (policy.direction() == direction) {
                return policy.gates();
            }
        }
        return List.of();
    }
}
