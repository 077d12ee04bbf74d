package io.sluice.session.media;

import java.util.ArrayList;
import java.util.List;

/**
 * One direction of a flow. It has several gates while a call is forked, and none where it is not authorized.
 *
 * @param rate in bit/s
 */
public record Lane(long rate, List<Gate> gates) {
    public static final Lane NONE = new Lane(0, List.of());

    public Lane {
        gates = List.copyOf(gates);
    }

    Lane closed() {
        List<Gate> closed = new ArrayList<>(gates.size());
        for (Gate gate : gates) {
            closed.add(new Gate(gate.filter(), false));
        }
        return new Lane(rate, closed);
    }
}
