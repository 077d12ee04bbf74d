package io.sluice.go;

/** A flow identifier: the number of an {@code m=} line and of an IP flow within it (TS 29.207 annex C). */
public record FlowId(int component, int flow) {
    public FlowId {
        Range.check("component", component, Range.UNSIGNED_16);
        Range.check("flow", flow, Range.UNSIGNED_16);
    }

    @Override
    public String toString() {
        return "<" + component + "," + flow + ">";
    }
}
