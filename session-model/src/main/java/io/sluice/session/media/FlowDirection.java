package io.sluice.session.media;

import java.util.ArrayList;
import java.util.List;

/**
 * One direction of a flow. It has several gates while a call is forked, and none where it is not authorized.
 *
 * @param rate in bit/s
 */
public record FlowDirection(long rate, List<FlowGate> gates) {
    public static final FlowDirection NONE = new FlowDirection(0, List.of());

    public FlowDirection {
        gates = List.copyOf(gates);
    }

    FlowDirection closed() {
        List<FlowGate> closed = new ArrayList<>(gates.size());
        for (FlowGate gate : gates) {
            closed.add(new FlowGate(gate.filter(), false));
        }
        return new FlowDirection(rate, closed);
    }
}
