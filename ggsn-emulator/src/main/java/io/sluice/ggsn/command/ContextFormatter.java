package io.sluice.ggsn.command;

import io.sluice.ggsn.BitRates;
import io.sluice.ggsn.Ending;
import io.sluice.ggsn.PdpContext;
import io.sluice.ggsn.UmtsQos;
import io.sluice.go.Authorization;
import io.sluice.go.Direction;
import io.sluice.go.DirectionPolicy;
import io.sluice.go.Filter;
import io.sluice.go.Gate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A PDP context in words. */
final class ContextFormatter {
    private ContextFormatter() {}

    static String state(PdpContext context) {
        return context.isActive() ? "active" : ended(context.whenEnded().join());
    }

    static String ended(Ending ending) {
        return "ended " + ValueSyntax.format(ending);
    }

    /** As in {@code A 41000/49000}. A PDF that gives each direction its own class gets {@code A+B}. */
    static String qos(Authorization authorization) {
        String classes = authorization.directions().stream()
                .map(policy -> policy.qosClass().name())
                .distinct()
                .collect(Collectors.joining("+"));
        return classes + " "
                + new BitRates(rate(authorization, Direction.UPLINK), rate(authorization, Direction.DOWNLINK));
    }

    static List<String> lines(String name, PdpContext context) {
        UmtsQos qos = context.negotiatedQos();
        List<String> lines = new ArrayList<>();
        lines.add("%s: %s, GCID %s, negotiated %s (%s)"
                .formatted(
                        name,
                        state(context),
                        context.gcid(),
                        ValueSyntax.format(qos),
                        qos.trafficClass().phb()));
        if (context.isPolicyControlled()) {
            Authorization authorization = context.authorization();
            lines.add("  handle %s, authorized %s, ICIDs %s, %d rows"
                    .formatted(context.handle(), qos(authorization), context.icids(), context.rowCount()));
            for (DirectionPolicy policy : authorization.directions()) {
                policy.gates().forEach(gate -> lines.add(gate(policy.direction(), gate)));
            }
        }
        return lines;
    }

    private static String gate(Direction direction, Gate gate) {
        Filter filter = gate.filter();
        return "  %-8s %-6s protocol %d from %s port %s to %s port %s"
                .formatted(
                        ValueSyntax.format(direction),
                        gate.open() ? "open" : "closed",
                        filter.protocol(),
                        filter.source(),
                        filter.sourcePorts(),
                        filter.destination(),
                        filter.destinationPorts());
    }

    private static long rate(Authorization authorization, Direction direction) {
        return authorization.directions().stream()
                .filter(policy -> policy.direction() == direction)
                .mapToLong(DirectionPolicy::bitRate)
                .sum();
    }
}
