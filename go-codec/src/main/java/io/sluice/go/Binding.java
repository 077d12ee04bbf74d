package io.sluice.go;

import java.util.List;

/** Binding information: a token exactly as the UE gave it, and the flows asked for under it (TS 29.207 4.3.1.5). */
public record Binding(Octets token, List<FlowId> flows) {
    public Binding {
        flows = List.copyOf(flows);
    }

    @Override
    public String toString() {
        return "Binding[token=(" + token.length() + " bytes), flows=" + flows + "]";
    }
}
